#!/usr/bin/env bash
# Builds the documentation site into build/site/, and fails on a broken link within it.
# Its arguments go to sphinx-build.
set -euo pipefail
cd "$(dirname "$0")/../.."

build_dir=${BUILD_DIR:-build}
work=$build_dir/site-work
if command -v apt-get >/dev/null; then
    ./dev need doxygen python3-venv
fi
if [[ ! -x $work/tools/bin/pip ]]; then
    python3 -m venv "$work/tools"
fi
"$work/tools/bin/pip" install --disable-pip-version-check --quiet --no-compile \
    -r docs/site/requirements.txt

rm -rf "$build_dir/site" "$work/xml" "$work/doctrees"
SITE_WORK=$(realpath "$work")
export SITE_WORK
doxygen docs/site/Doxyfile
"$work/tools/bin/sphinx-build" --quiet --fail-on-warning --conf-dir docs/site \
    --doctree-dir "$work/doctrees" "$@" . "$build_dir/site"
echo "the site is in $build_dir/site/index.html" >&2
