support_includes = include_directories('..')
support = static_library('test-support',
  'edges.c',
  'dense.c',
  'files.c',
  'reading.c',
  'runs.c',
  'shapes.c',
  include_directories: support_includes,
  dependencies: [core_dep, cmocka],
)
support_dep = declare_dependency(
  # The test programs share cores, so their idle threads wait as the command's do.
  link_whole: static_library('test-idle-threads', '../../src/cli/idle_threads.c',
    include_directories: private_includes),
  compile_args: '-DDGC_TESTS_FOLDER="@0@"'.format(meson.project_source_root() / 'tests'),
  link_with: support,
  include_directories: support_includes,
  dependencies: [core_dep, cmocka],
)
