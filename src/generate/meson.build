library_sources += files(
  'blueprint.c',
  'density.c',
  'meta_graph.c',
  'model.c',
  'propensities.c',
  'sample.c',
)
