library_sources += files(
  'cluster.c',
  'estimate.c',
  'files.c',
  'generate.c',
  'graph.c',
  'options.c',
  'report.c',
  'result.c',
  'score.c',
  'settings.c',
  'tables.c',
  'version.c',
)
