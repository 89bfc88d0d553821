project('digraphclust', 'c',
  version: '0.1.0',
  license: 'BSD-3-Clause',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')

is_linux = host_machine.system() == 'linux' and get_option('platform') == 'auto'
if is_linux
  add_project_arguments('-D_GNU_SOURCE', language: 'c')
elif host_machine.system() == 'linux'
  # glibc's own functions stay undeclared, so that a use of one fails here as it would elsewhere.
  add_project_arguments('-D_DEFAULT_SOURCE', '-D_XOPEN_SOURCE=700',
    '--include=' + meson.project_source_root() / 'src/platform/posix_2024.h', language: 'c')
endif

add_project_arguments(
  cc.get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
    '-fno-math-errno',
    '-Wno-psabi',  # vectors are passed only to inline functions
    '-Wno-pass-failed',  # Clang's, where a sanitizer keeps an `omp simd` loop scalar
  ),
  language: 'c',
)

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION',
    language: 'c')
endif

# SuiteSparse has pkg-config files only from 7.4 on; before, its headers are in suitesparse/.
suitesparse = {}
foreach part : [
  ['CXSparse', 'cxsparse', 'cs.h', true],
  ['CHOLMOD', 'cholmod', 'cholmod.h', get_option('cholmod')],
]
  found = dependency(part[0], method: 'pkg-config', required: false, include_type: 'system')
  if part[1] == 'cholmod' and get_option('cholmod').disabled()
    found = dependency('', required: false)
  elif not found.found()
    found = cc.find_library(part[1], has_headers: 'suitesparse' / part[2], required: part[3])
  endif
  suitesparse += {part[1]: found}
endforeach

expat = dependency('expat')
openmp = dependency('openmp')
libm = cc.find_library('m', required: false)

subdir('tools/blas')

# BLAS comes first, so that ARPACK's calls resolve to it too.
library_dependencies = [
  blas,
  arpack,
  suitesparse['cxsparse'],
  suitesparse['cholmod'],
  dependency('jansson'),
  dependency('libarchive'),
  dependency('zlib'),
  cc.find_library('bz2', has_headers: 'bzlib.h'),
  dependency('liblzma'),
  dependency('libzstd'),
  expat,
  dependency('iconv'),
  dependency('threads'),
  cc.find_library('dl', required: false),
  openmp,
  libm,
]

mpi_option = get_option('mpi').disable_auto_if(meson.is_subproject())
if get_option('mpi_package') != ''
  mpi = dependency(get_option('mpi_package'), required: mpi_option, include_type: 'system')
else
  mpi = dependency('mpi', language: 'c', required: mpi_option, include_type: 'system')
endif
parpack = dependency('parpack', required: mpi_option, include_type: 'system')
has_mpi = mpi.found() and parpack.found()

public_includes = include_directories('include')
subdir('include/digraphclust')
subdir('src')
subdir('src/cli')
subdir('src/python')

# Declared here, so that it lands at the top of the build folder.
command = executable('digraphclust', 'src/cli/main.c',
  dependencies: cli_dep,
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
meson.override_find_program('digraphclust', command)

if has_mpi
  subdir('src/mpi')
  mpi_command = executable('digraphclust-mpi', 'src/cli/main_mpi.c',
    include_directories: [public_includes, private_includes],
    link_with: [cli, libdigraphclust_mpi],
    dependencies: [mpi, libm],
    install: true,
    install_rpath: get_option('prefix') / get_option('libdir'),
  )
endif

if not meson.is_subproject()
  subdir('bench')
endif

cmocka = dependency('cmocka', required: get_option('tests').disable_auto_if(meson.is_subproject()))
if cmocka.found()
  subdir('tests')
endif
