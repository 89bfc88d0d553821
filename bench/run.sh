#!/usr/bin/env bash
# Builds, installs what the benchmarks need, and runs one. Results go to build/results/.
set -euo pipefail
if [[ ${BASELINE:-} == */* ]]; then
    BASELINE=$(realpath "$BASELINE")
fi
cd "$(dirname "$0")/.."

case ${1:-} in
speed | quality | trust | ablation | paper | ranks) ;;
*)
    echo "usage: bench/run.sh speed|quality|trust|ablation|paper|ranks [all|PART...]" >&2
    exit 2
    ;;
esac

build_dir=${BUILD_DIR:-build}
if command -v apt-get >/dev/null; then
    ./dev need time python3-venv
    if [[ $1 == speed && " $* " =~ \ (rivals|all)\  ]]; then
        ./dev need python3-graph-tool
    fi
fi
./dev build
ninja -C "$build_dir" bench/bench-ablate bench/bench-kernel bench/bench-regions.so \
    bench/bench-trace >/dev/null

tools=$build_dir/bench-tools
if [[ ! -x $tools/bin/pip ]]; then
    python3 -m venv "$tools"
fi
"$tools/bin/pip" install --disable-pip-version-check --quiet -r bench/requirements.txt
exec "$tools/bin/python" "bench/$1.py" "${@:2}"
