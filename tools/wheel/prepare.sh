#!/usr/bin/env bash
# prepare.sh FOLDER: fills the folder with a compiler and libraries for glibc 2.17, and writes
# FOLDER/native.ini, with which Meson uses them and nothing of the system's.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
prefix=$(realpath -m "$1")
machine=$(uname -m)
platform=linux-${machine/x86_/}
micromamba=${MAMBA_EXE:-micromamba}

if ! command -v "$micromamba" >/dev/null; then
    echo "the wheel's libraries come from conda-forge: install micromamba, or set MAMBA_EXE" >&2
    exit 1
fi
recipe=$(cat "$0" "$here/libraries.txt" | cksum)
if [[ -f $prefix/recipe && $(<"$prefix/recipe") == "$recipe $prefix" ]]; then
    exit
fi

# Without these, it would choose builds for this machine's glibc and CPU.
export CONDA_OVERRIDE_GLIBC=2.17 CONDA_OVERRIDE_ARCHSPEC=$machine
options=(--yes --quiet --prefix "$prefix" --override-channels --channel conda-forge)
"$micromamba" create "${options[@]}" "gcc_impl_$platform=14" "sysroot_$platform=2.17" libgfortran5
"$micromamba" install "${options[@]}" --no-deps --file "$here/libraries.txt"

# These are linked statically. auditwheel would leave expat and zlib to the system, however old, and
# a shared libarchive would bring libxml2 and ICU for formats that are never read.
rm -f "$prefix"/lib/lib{archive,expat,z}.so*
echo 'GROUP(libarchive.a -lcrypto -llz4 -lzstd -llzma -lbz2 -lz)' >"$prefix/lib/libarchive.so"

tool=$prefix/bin/$machine-conda-linux-gnu
# --gc-sections drops libarchive's other formats. Debian's Python.h includes a file from /usr/include.
cat >"$prefix/native.ini" <<END
[binaries]
c = '$tool-gcc'
ar = '$tool-ar'
strip = '$tool-strip'

[properties]
pkg_config_libdir = '$prefix/lib/pkgconfig'

[built-in options]
c_args = ['-isystem', '$prefix/include', '-idirafter', '/usr/include']
c_link_args = ['-L$prefix/lib', '-Wl,-rpath-link,$prefix/lib', '-Wl,--gc-sections']
pkg_config_path = []

[project options]
blas = 'openblas'
cholmod = 'disabled'
END
echo "$recipe $prefix" >"$prefix/recipe"
