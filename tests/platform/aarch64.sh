#!/usr/bin/env bash
# Cross-builds for aarch64 on Debian, and runs under qemu-user the C tests that are named, such as
# spectral_eigen, or else all of them. Needs root.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$PWD/build-aarch64
root=$work/root

./dev need meson mmdebstrap qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
if [[ ! -f $work/cross.ini ]]; then
    rm -rf "$work"
    mkdir "$work"
    libraries=(archive arpack2 bz2 c6 cmocka expat1 jansson lzma openblas-openmp suitesparse zstd)
    # shellcheck source=/dev/null
    mmdebstrap --quiet --variant=extract --architectures=arm64 \
        --include="$(printf 'lib%s-dev,' "${libraries[@]}")zlib1g-dev" \
        "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root"
    # Nothing was installed, so links must be pointed into the root, and no BLAS is the default.
    find "$root" -type l -lname '/*' -printf '%p %l\n' | while read -r link target; do
        ln -sfn "$root$target" "$link"
    done
    lib=$root/usr/lib/aarch64-linux-gnu
    ln -s "$lib"/openblas-openmp/lib*.so* "$lib"
    ln -s "$lib"/openblas-openmp/pkgconfig/* "$lib/pkgconfig"
    cat >"$work/cross.ini" <<END
[binaries]
c = ['aarch64-linux-gnu-gcc', '--sysroot=$root']
ar = 'aarch64-linux-gnu-ar'
strip = 'aarch64-linux-gnu-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-aarch64', '-cpu', 'cortex-a72', '-L', '$root']

[properties]
sys_root = '$root'
pkg_config_libdir = '$lib/pkgconfig'

[built-in options]
c_link_args = ['-L$lib', '-Wl,-rpath-link,$lib:$root/lib/aarch64-linux-gnu']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END
fi
if [[ ! -f $work/build/build.ninja ]]; then
    meson setup "$work/build" --cross-file "$work/cross.ini" -Dwerror=true -Dblas=openblas \
        -Dmpi=disabled -Dpython=disabled -Dtests=enabled
fi
ninja -C "$work/build" >"$work/log" || { cat "$work/log" && exit 1; }

if (($# == 0)); then
    mapfile -t names < <(find "$work/build/tests" -maxdepth 1 -type f -name 'test_*' -printf '%f\n')
    set -- "${names[@]#test_}"
fi
status=0
for name in "$@"; do
    started=$SECONDS outcome=passed
    if ! qemu-aarch64 -cpu cortex-a72 -L "$root" "$work/build/tests/test_$name" >"$work/$name.log" 2>&1; then
        cat "$work/$name.log"
        outcome=failed status=1
    fi
    echo "$name $outcome in $((SECONDS - started)) s"
done
exit "$status"
