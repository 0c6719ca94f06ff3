#!/usr/bin/env bash
# Fails, and says what to do, unless RD_IMAGES holds each stock image that the emulator knows.
set -euo pipefail

present=$(find "${RD_IMAGES:-/nonexistent}/" -maxdepth 1 -type f -size -65k -exec sha256sum {} + 2>/dev/null || true)
while read -r wanted; do
  [[ $present == *"$wanted"* ]] && continue
  cat >&2 <<MESSAGE
RD_IMAGES must name a folder with the three stock firmware images, and one is missing (SHA-256 $wanted).
They are the vendor's, and so are not part of this project. To get them:

  git clone https://github.com/yarreg/razumdom-alt-fw ../razumdom-alt-fw
  RD_IMAGES=\$PWD/../razumdom-alt-fw/origfw make check-firmware
MESSAGE
  exit 1
done < <(grep -oE '[0-9a-f]{64}' tests/firmware/firmware.py)
