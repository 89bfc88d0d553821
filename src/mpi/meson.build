mpi_core = static_library('digraphclust-mpi-core',
  'cluster.c',
  'halo.c',
  'join.c',
  'node.c',
  'ranks.c',
  'read.c',
  'scatter.c',
  'solver.c',
  include_directories: [public_includes, private_includes],
  dependencies: [library_dependencies, mpi, parpack],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# It has the core's objects too, since it calls what libdigraphclust hides.
libdigraphclust_mpi = shared_library('digraphclust-mpi',
  objects: [core_objects, mpi_core.extract_all_objects(recursive: false)],
  dependencies: [library_dependencies, mpi, parpack],
  kwargs: library_options,
)
pkgconfig.generate(libdigraphclust_mpi,
  description: 'digraphclust on several MPI ranks',
  libraries: mpi,
)
install_headers(meson.project_source_root() / 'include/digraphclust/mpi.h', subdir: 'digraphclust')
