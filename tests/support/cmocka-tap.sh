#!/usr/bin/env bash
# Runs a test program. cmocka 1.1.5 reports a skipped test as "not ok", which Meson would fail.
set -o pipefail
"$@" | sed -E 's/^not (ok [0-9]+ # SKIP)/\1/'
