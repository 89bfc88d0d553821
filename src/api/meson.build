library_sources += files(
  'graph.c',
  'options.c',
  'version.c',
)
