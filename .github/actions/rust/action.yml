name: Rust
description: Installs the version of Rust that Cargo.toml names

inputs:
  target:
    description: What to build for
    default: wasm32-unknown-unknown

runs:
  using: composite
  steps:
    - id: named
      shell: bash
      run: sed -n 's/^rust-version = "\(.*\)".*/version=\1/p' Cargo.toml >>"$GITHUB_OUTPUT"
    - uses: dtolnay/rust-toolchain@master
      with:
        toolchain: ${{ steps.named.outputs.version }}
        targets: ${{ inputs.target }}
        components: clippy, rustfmt
