library_sources += files(
  'agreement.c',
  'arrange.c',
  'first_orders.c',
  'goal.c',
  'linkage.c',
  'matching.c',
  'meta.c',
  'scores.c',
)
