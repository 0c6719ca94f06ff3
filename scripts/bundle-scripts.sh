#!/usr/bin/env bash
# Trunk's hook: bundles Monaco and the page's TypeScript into the site that is being built.
set -euo pipefail

esbuild src/browser/monaco/{editor,russian,worker}.ts --outdir="$TRUNK_STAGING_DIR/monaco" \
  --bundle --format=esm --minify --charset=utf8 --loader:.ttf=file --log-level=warning
cp node_modules/monaco-editor/LICENSE "$TRUNK_STAGING_DIR/monaco/LICENSE.txt"
esbuild src/browser/plot/plot.ts --outdir="$TRUNK_STAGING_DIR" --bundle --format=esm --minify --log-level=warning
cp node_modules/uplot/LICENSE "$TRUNK_STAGING_DIR/plot.LICENSE.txt"
esbuild src/browser/timer/timer.ts --outdir="$TRUNK_STAGING_DIR" --minify --log-level=warning
