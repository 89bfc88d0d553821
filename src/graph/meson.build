library_sources += files(
  'buckets.c',
  'build.c',
  'components.c',
  'csr.c',
  'flow.c',
  'graph.c',
  'name_order.c',
  'name_table.c',
  'names.c',
  'rows.c',
  'tally.c',
)
