#!/usr/bin/env bash
# Installs the last commit's command line as users do, from a git URL and from packages, and tries each elsewhere.
set -euo pipefail

checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp public/examples/ru/hall.scn "$work"

install_and_try() {
  local root=$work/$1
  shift
  cargo install --debug --root "$root" "$@"
  "$root/bin/scenarist" test hall.scn
}

git clone --quiet . "$work/clone"
(cd "$work/clone" && cargo package --locked --no-verify --workspace --exclude scenarist-app)
rm -rf "$work/clone"
cd "$work"
install_and_try from-git --locked --git "file://$checkout" scenarist-cli

# The packages stand in for the registry that would hold them.
patches=()
for package in "${CARGO_TARGET_DIR:?run this through make}"/package/scenarist-*.crate; do
  tar -xf "$package"
  folder=$(basename "$package" .crate)
  [[ $folder == scenarist-cli-* ]] || patches+=(--config "patch.crates-io.${folder%-*}.path='$work/$folder'")
done
install_and_try from-packages --path scenarist-cli-* "${patches[@]}"
