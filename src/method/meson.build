library_sources += files(
  'choose_k.c',
  'conclude.c',
  'footprint.c',
  'history.c',
  'one_shot.c',
  'paper.c',
  'plan.c',
  'refined.c',
  'result.c',
  'run.c',
  'search.c',
  'solve.c',
)
