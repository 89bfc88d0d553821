config = configuration_data()
config.set_quoted('DGC_VERSION_TEXT', meson.project_version())
config.set10('DGC_HAVE_CHOLMOD', suitesparse['cholmod'].found())
config.set10('DGC_VECTOR_KERNELS', get_option('vector_kernels'))
configure_file(output: 'config.h', configuration: config)

private_includes = include_directories('.')

# From the lowest layer up: a folder includes only those before it.
library_sources = []
subdir('base')
subdir('graph')
subdir('io')
subdir('generate')
subdir('score')
subdir('spectral')
subdir('refine')
subdir('method')
subdir('report')
subdir('checkpoint')
subdir('api')

# The tests and benchmarks link this archive, to reach what the shared library hides.
core = static_library('digraphclust-core', library_sources,
  include_directories: [public_includes, private_includes],
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core_dep = declare_dependency(
  link_with: core,
  include_directories: [public_includes, private_includes],
  dependencies: library_dependencies,
)

libdigraphclust = library('digraphclust',
  objects: core.extract_all_objects(recursive: false),
  dependencies: library_dependencies,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
digraphclust_dep = declare_dependency(
  link_with: libdigraphclust,
  include_directories: public_includes,
)
