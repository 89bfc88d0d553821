config = configuration_data()
config.set_quoted('DGC_VERSION_TEXT', meson.project_version())
config.set10('DGC_HAVE_CHOLMOD', suitesparse['cholmod'].found())
# It came with expat 2.6, but distributions have added it to older versions.
config.set10('DGC_EXPAT_DEFERS',
  cc.has_header_symbol('expat.h', 'XML_SetReparseDeferralEnabled', dependencies: expat))
config.set10('DGC_PLATFORM_LINUX', is_linux)
config.set10('DGC_VECTOR_KERNELS', get_option('vector_kernels'))
foreach vendor : ['openblas', 'flexiblas', 'mkl', 'blis']
  config.set10('DGC_BLAS_' + vendor.to_upper(), blas_name == vendor)
endforeach
configure_file(output: 'config.h', configuration: config)

private_includes = include_directories('.')

# From the lowest layer up: a folder includes only those before it.
library_sources = []
subdir('platform')
subdir('base')
subdir('graph')
subdir('io')
subdir('generate')
subdir('model')
subdir('score')
subdir('spectral')
subdir('refine')
subdir('method')
subdir('report')
subdir('checkpoint')
subdir('api')

# The tests and benchmarks link this archive, to reach what the shared library hides.
core = static_library('digraphclust-core', library_sources,
  objects: propagation_kernels.extract_all_objects(recursive: false),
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

exports = meson.current_source_dir() / 'exports.map'
export_args = host_machine.system() == 'darwin' ? [] : ['-Wl,--version-script=' + exports]

library_options = {
  'include_directories': public_includes,  # for the -uninstalled.pc file
  'link_args': export_args,
  'link_depends': exports,
  'version': meson.project_version(),
  'soversion': 0,
  'install': true,
}
core_objects = core.extract_all_objects(recursive: true)

# With library(), the pkg-config file would ask for every dependency's, as only a static link must.
if get_option('default_library') == 'shared'
  libdigraphclust = shared_library('digraphclust', objects: core_objects,
    dependencies: library_dependencies, kwargs: library_options)
else
  libdigraphclust = library('digraphclust', objects: core_objects,
    dependencies: library_dependencies, kwargs: library_options)
endif
digraphclust_dep = declare_dependency(
  link_with: libdigraphclust,
  include_directories: public_includes,
)
meson.override_dependency('digraphclust', digraphclust_dep)

pkgconfig = import('pkgconfig')
pkgconfig.generate(libdigraphclust,
  description: 'Clusters a directed graph by the way its edges flow',
)
