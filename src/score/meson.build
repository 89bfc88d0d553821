library_sources += files(
  'agreement.c',
  'arrange.c',
  'description.c',
  'goal.c',
  'matching.c',
  'meta.c',
  'rates.c',
  'scores.c',
)
