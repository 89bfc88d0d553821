library_sources += files(
  'block_model.c',
  'degree_law.c',
  'degree_prior.c',
  'evidence.c',
  'factors.c',
  'fit.c',
  'merge_loss.c',
  'pairings.c',
  'partners.c',
  'sparse_flow.c',
  'temper.c',
)
