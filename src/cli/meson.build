# All of the command but main(). A program links it with a shared library, so it has only the
# public API.
cli = static_library('digraphclust-cli',
  'cluster.c',
  'commands.c',
  'console.c',
  'convert.c',
  'generate.c',
  'help.c',
  'idle_threads.c',
  'inputs.c',
  'inspect.c',
  'loading.c',
  'options.c',
  'outputs.c',
  'parse.c',
  'paths.c',
  'program.c',
  'progress.c',
  'spelling.c',
  'stop.c',
  'suggest.c',
  'values.c',
  include_directories: private_includes,
  dependencies: [digraphclust_dep.partial_dependency(includes: true), libm],
)
cli_dep = declare_dependency(
  link_with: cli,
  include_directories: private_includes,
  dependencies: [digraphclust_dep, libm],
)

manuals = []
if meson.can_run_host_binaries()
  subdir('manual')
endif
