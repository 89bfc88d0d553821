library_sources += files(
  'block_model.c',
  'degree_law.c',
  'evidence.c',
  'factors.c',
  'fit.c',
  'merge_loss.c',
  'temper.c',
)
