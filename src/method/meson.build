library_sources += files(
  'conclude.c',
  'history.c',
  'one_shot.c',
  'paper.c',
  'plan.c',
  'result.c',
  'run.c',
  'solve.c',
)
