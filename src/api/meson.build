library_sources += files(
  'graph.c',
  'options.c',
  'cluster.c',
  'result.c',
  'score.c',
  'settings.c',
  'version.c',
)
