#!/usr/bin/env bash
# Trunk's hook: bundles the scripts and styles into the site that is being built, and lists it for offline use.
set -euo pipefail

site=${TRUNK_STAGING_DIR:?run this through trunk}
bundle() { esbuild --bundle --format=esm --minify --charset=utf8 --loader:.ttf=file --log-level=warning "$@"; }

wasm=$site/scenarist-app_bg.wasm
esbuild --format=esm scripts/order-functions.ts | node --input-type=module - "$wasm"
wasm-opt --enable-{bulk-memory,multivalue,nontrapping-float-to-int,reference-types} --reorder-functions-by-name \
  --output "$wasm" "$wasm"

bundle src/browser/start.ts --outdir="$site" --alias:app="$site/scenarist-app.js" --alias:glue=./src/browser/glue \
  --log-override:duplicate-object-key=silent
rm "$site/scenarist-app.js"
bundle src/browser/monaco/{editor,russian,worker}.ts --outdir="$site/monaco"
bundle src/browser/plot/plot.ts --outdir="$site"
bundle src/browser/mqtt/mqtt.ts --outdir="$site"
bundle src/browser/timer/timer.ts --outdir="$site"
bundle style/page.css --outdir="$site" --external:icon.svg

joined() { (cd "$1" && find . -type f -printf '%P\n' | LC_ALL=C sort | xargs tail -n +1); }
joined crates/catalog/data >"$site/models.txt"
joined public/examples >"$site/examples.txt"
mkdir "$site/messages"
for folder in crates/text/locales/*; do cat "$folder"/*.ftl >"$site/messages/${folder##*/}.txt"; done

{
  tail -n +1 node_modules/{monaco-editor,uplot,idb}/LICENSE node_modules/mqtt/LICENSE.md
  printf '\n==> Rust crates <==\n'
  cargo tree --offline --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none --format '{p}: {l}, {r}' |
    grep -v -e '^scenarist' -e '(\*)$' | sort -u
} >"$site/licences.txt"

files=$(cd "$site" && find . -type f -printf '%P\n' | sort | xargs sha256sum | awk '{ printf "%s\"%s\":\"%s\"", (NR > 1 ? "," : ""), $2, $1 }')
bundle src/browser/offline/service-worker.ts --outdir="$site" --format=iife \
  --define:FILES="{$files}" --define:RELEASE="\"$(sha256sum <<<"$files" | cut -c-16)\""
