library_sources += files(
  'blueprint.c',
  'density.c',
  'model.c',
  'sample.c',
)
