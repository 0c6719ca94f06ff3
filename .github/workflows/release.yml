# On a tag such as v0.2.0, attaches the command line for each system to a release.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  build:
    needs: test
    strategy:
      matrix:
        include:
          - { system: windows, runner: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
          - { system: macos, runner: macos-latest, target: aarch64-apple-darwin }
          - { system: macos-intel, runner: macos-latest, target: x86_64-apple-darwin }
          - { system: linux, runner: ubuntu-latest, target: x86_64-unknown-linux-musl }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      FOLDER: target/${{ matrix.target }}/release
      PROGRAM: scenarist${{ matrix.suffix }}
      ARCHIVE: scenarist-${{ matrix.system }}
      # It has to start on a computer with no C runtime installed.
      RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust
        with:
          target: ${{ matrix.target }}
      - run: cargo build --release --locked --package scenarist-cli --target "$TARGET"
      - if: matrix.system != 'macos-intel'
        run: '"$FOLDER/$PROGRAM" test public/examples/ru/hall.scn'
      - if: matrix.system == 'windows'
        run: 7z a "$ARCHIVE.zip" "./$FOLDER/$PROGRAM"
      - if: matrix.system != 'windows'
        run: tar -czf "$ARCHIVE.tar.gz" -C "$FOLDER" "$PROGRAM"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ env.ARCHIVE }}
          path: ${{ env.ARCHIVE }}.*

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: scenarist-*
          merge-multiple: true
      - run: sha256sum scenarist-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes scenarist-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
