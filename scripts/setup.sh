#!/usr/bin/env bash
# Installs what is missing for `build`, or for `test` as well, and says so first.
# Run it through make, which sets SCENARIST_CACHE and PATH.
set -euo pipefail

purpose=${1:?build or test}
cache=${SCENARIST_CACHE:?run this through make}
target=wasm32-unknown-unknown
trunk_version=0.21.14

announce() { echo "Installing $*" >&2; }

as_root() {
  if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi
}

debian_packages() {
  local package missing=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so these are yours to install: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  announce "Debian packages: ${missing[*]}"
  as_root apt-get update
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target $target 2>/dev/null)/libtest-*" >/dev/null
}

has_std_source() {
  [[ -e $(rustc --print sysroot 2>/dev/null)/lib/rustlib/src/rust/library/Cargo.lock ]]
}

rust_for_wasm() {
  has_wasm_target && has_std_source && return
  if [[ ! -e $cache/bin/rustc ]]; then
    announce "Rust's $target target and the standard library's source with rustup"
    timeout 120 rustup target add $target && timeout 120 rustup component add rust-src && return
  fi
  announce "Debian's Rust and a $target library built for it, because rustup could not (2 minutes)"
  as_root scripts/wasm-toolchain.sh
  ln -sf /usr/bin/{cargo,cargo-clippy,cargo-fmt,clippy-driver,rustc,rustdoc,rustfmt} "$cache/bin"
  hash -r
}

rust_linters() {
  cargo clippy --version >/dev/null 2>&1 && cargo fmt --version >/dev/null 2>&1 && return
  announce "clippy and rustfmt with rustup"
  rustup component add clippy rustfmt
}

# Unoptimised, because these take minutes to build and seconds to run.
cargo_tool() {
  local binary=$1 version=$2
  shift 2
  [[ $("$binary" --version 2>/dev/null) == *" $version" ]] && return
  announce "$binary $version into $cache (5 minutes)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
    env -u CARGO_TARGET_DIR cargo install --root "$cache" --force --version "$version" "$@"
  hash -r
}

crates() {
  local fetch=(env RUSTC_BOOTSTRAP=1 cargo fetch --locked -Zbuild-std --target "$target" --target host-tuple)
  "${fetch[@]}" --offline >/dev/null 2>&1 && cargo fetch --locked --offline >/dev/null 2>&1 && return
  announce "the crates in Cargo.lock, and those of the standard library"
  cargo fetch --locked
  "${fetch[@]}"
}

node_packages() {
  cmp -s package-lock.json node_modules/.installed.json && return
  announce "the packages in package-lock.json into node_modules"
  npm ci --ignore-scripts
  cp package-lock.json node_modules/.installed.json
}

python_packages() {
  cmp -s tests/requirements.txt "$cache/venv/installed.txt" && return
  announce "the packages in tests/requirements.txt into $cache/venv"
  /usr/bin/python3 -m venv "$cache/venv"
  "$cache/venv/bin/pip" install --quiet -r tests/requirements.txt
  cp tests/requirements.txt "$cache/venv/installed.txt"
}

# Checkouts share one build folder, and cargo goes by file times: an older checkout would pass as built.
claim_build_folder() {
  [[ $(cat "$cache/checkout" 2>/dev/null) == "$PWD" ]] && return
  touch crates/*/build.rs src/main.rs crates/*/src/*.rs crates/*/tests/*.rs
  echo "$PWD" >"$cache/checkout"
}

mkdir -p "$cache/bin"
command -v cc >/dev/null || debian_packages build-essential
rust_for_wasm
cargo_tool trunk $trunk_version trunk --locked --no-default-features --features rustls
bindgen_version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
cargo_tool wasm-bindgen "$bindgen_version" wasm-bindgen-cli --bin wasm-bindgen
crates
node_packages
claim_build_folder

if [[ $purpose == test ]]; then
  rust_linters
  debian_packages chromium fonts-dejavu-core mbpoll mosquitto mosquitto-clients python3-venv shellcheck umockdev
  python_packages
fi
