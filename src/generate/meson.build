library_sources += files(
  'blueprint.c',
  'density.c',
  'model.c',
  'propensities.c',
  'sample.c',
)
