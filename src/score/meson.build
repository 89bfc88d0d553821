library_sources += files(
  'agreement.c',
  'arrange.c',
  'goal.c',
  'matching.c',
  'meta.c',
  'scores.c',
)
