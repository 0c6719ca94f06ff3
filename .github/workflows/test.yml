# Every check. The other workflows run it first.
name: Test

on:
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # The setup script knows Debian's packages, and Ubuntu has Chromium only as a snap.
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/rust
      - uses: actions/cache@v4
        with:
          path: ~/.cache/scenarist
          key: scenarist-${{ hashFiles('Cargo.lock', 'scripts/setup.sh') }}
          restore-keys: scenarist-
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: dist
