#!/usr/bin/env bash
# check.sh dist|wheel|git: installs the last commit that way, far from the checkout, removes the
# source and the build, and runs the main job.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git -c advice.detachedHead=false clone --quiet "$here/../.." source
unset PYTHONPATH LD_LIBRARY_PATH PKG_CONFIG_PATH
export PIP_DISABLE_PIP_VERSION_CHECK=1

quietly() {
    "$@" >"$scratch/log" 2>&1 || {
        cat "$scratch/log"
        return 1
    }
}

check_installed_files() {
    local file
    for file in lib/libdigraphclust.so.0 bin/digraphclust-mpi share/man/man1/digraphclust.1 \
        share/bash-completion/completions/digraphclust share/zsh/site-functions/_digraphclust \
        share/fish/vendor_completions.d/digraphclust.fish; do
        quietly grep -q digraphclust "prefix/$file"
    done
    diff <(ls "$here/../../include/digraphclust" -I meson.build) <(ls prefix/include/digraphclust)
}

check_command() {
    "$1/bin/digraphclust" generate -q -k 4 --size 2500 --edges 200000 --meta cycle \
        -o graph.txt --truth truth.tsv
    "$1/bin/digraphclust" cluster -q graph.txt -k 4 --truth truth.tsv -o labels.tsv --summary - |
        python3 -c 'import json, sys
error = json.load(sys.stdin)["error"]
print(f"command: misclassified {error:g}")
sys.exit(error >= 0.01)'
}

check_headers_alone() {
    local header package flags strict=(-Wall -Wextra -Wpedantic -Werror -fsyntax-only)
    for header in prefix/include/digraphclust/*.h; do
        package=digraphclust
        [[ $header != */mpi.h ]] || package=digraphclust-mpi
        read -ra flags < <(pkg-config --cflags "$package" | sed -E 's,-I(/usr),-isystem \1,g')
        echo "#include <${header#prefix/include/}>" >alone.c
        cc -std=c11 "${strict[@]}" "${flags[@]}" alone.c
        c++ -std=c++11 "${strict[@]}" "${flags[@]}" -x c++ alone.c
    done
}

check_pkg_config() {
    local flags
    read -ra flags < <(pkg-config --cflags --libs digraphclust)
    c++ "$here/subproject/main.cpp" "${flags[@]}" -o mine
    LD_LIBRARY_PATH=$scratch/prefix/lib ./mine
}

# Static and unoptimised, which also tries what the other builds do not.
check_subproject() {
    cp -r "$here/subproject" parent
    mkdir -p parent/subprojects/digraphclust
    tar -xf digraphclust-*.tar.gz -C parent/subprojects/digraphclust --strip-components 1
    quietly meson setup parent/build parent --wrap-mode forcefallback --buildtype plain \
        --default-library static
    quietly ninja -C parent/build mine
    parent/build/mine
}

from_dist() {
    quietly meson setup source/build source
    quietly meson dist -C source/build --no-tests --formats gztar
    mv source/build/meson-dist/*.tar.gz .
    rm -rf source
    mkdir unpacked
    tar -xf digraphclust-*.tar.gz -C unpacked --strip-components 1
    quietly meson setup unpacked/build unpacked --prefix "$scratch/prefix" --libdir lib \
        -Dtests=disabled -Dpython=disabled
    quietly meson install -C unpacked/build
    rm -rf unpacked
    check_installed_files
    check_command prefix
    check_subproject
    export PKG_CONFIG_PATH=$scratch/prefix/lib/pkgconfig
    check_headers_alone
    check_pkg_config
}

# A Debian with Python and none of the libraries. Unpacking it and entering it need root.
in_bare_root() {
    chroot root env -i PATH=/venv/bin:/usr/bin:/bin "$@"
}

# The wheel is built from the sdist, which shows that the sdist is whole.
from_wheel() {
    /usr/bin/python3 -m venv venv
    quietly venv/bin/pip install --upgrade pip build
    quietly venv/bin/python -m build --sdist source --outdir . -Csetup-args=-Dcholmod=disabled
    rm -rf source
    tar -xf digraphclust-*.tar.gz
    PYTHON=/usr/bin/python3 quietly digraphclust-*/dev wheel
    mv digraphclust-*/dist wheels
    rm -rf digraphclust-*
    ls -sh wheels/*manylinux_2_17*.whl

    # shellcheck source=/dev/null
    quietly mmdebstrap --variant=extract --include=python3,libstdc++6,coreutils \
        "$(. /etc/os-release && echo "$VERSION_CODENAME")" root
    if find root -name 'lib*.so*' | grep -E 'blas|lapack|arpack|sparse|omp[.5]|fortran|jansson|archive'; then
        return 1
    fi
    /usr/bin/python3 -m venv --without-pip root/venv
    quietly venv/bin/pip --python root/venv/bin/python install --no-compile wheels/*.whl \
        --constraint "$here/../../.ci/requirements.txt" pyarrow scikit-learn
    # The tests of the command, on the wheel's OpenBLAS, which is newer than the system's.
    DIGRAPHCLUST=root/venv/bin/digraphclust PYTHONPATH=$here/../support:$here/../cli \
        quietly python3 -B -m unittest test_batch test_stopping
    sed -i '1s,.*,#!/venv/bin/python,' root/venv/bin/digraphclust
    cp "$here/stands_alone.py" root
    in_bare_root python /stands_alone.py
}

from_git() {
    python3 -m venv venv
    quietly venv/bin/pip install "git+file://$scratch/source" \
        --config-settings=setup-args=-Dcholmod=disabled
    rm -rf source
    venv/bin/python "$here/main_job.py"
    check_command venv
}

case ${1:-} in
dist) from_dist ;;
wheel) from_wheel ;;
git) from_git ;;
*)
    echo "usage: $0 dist|wheel|git" >&2
    exit 2
    ;;
esac
