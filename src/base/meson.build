library_sources += files(
  'budget.c',
  'context.c',
  'memory.c',
  'parallel.c',
  'ranking.c',
  'resources.c',
  'team.c',
)
