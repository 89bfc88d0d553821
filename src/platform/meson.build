library_sources += is_linux ? files('cgroup.c', 'linux.c') : files('posix.c')

# Only so that the linters know how it is compiled.
static_library('platform-posix', 'posix.c', include_directories: private_includes,
  build_by_default: false)
