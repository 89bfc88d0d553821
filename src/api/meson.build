library_sources += files(
  'generate.c',
  'graph.c',
  'options.c',
  'cluster.c',
  'report.c',
  'result.c',
  'score.c',
  'settings.c',
  'version.c',
)
