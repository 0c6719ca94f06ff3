#!/usr/bin/env bash
# Prints what the site weighs on the wire, and fails if it is too heavy for a poor connection.
set -euo pipefail

within() {
  local what=$1 limit=$2 file bytes=0
  shift 2
  for file in "$@"; do bytes=$((bytes + $(gzip -9 <"$file" | wc -c))); done
  echo "$what: $bytes bytes gzipped, of at most $limit"
  ((bytes <= limit))
}

shopt -s globstar
status=0
within "WebAssembly" 2000000 dist/*.wasm || status=1
within "The whole site" 3800000 dist/**/*.* || status=1
exit $status
