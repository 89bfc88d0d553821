library_sources += files(
  'buckets.c',
  'build.c',
  'csr.c',
  'graph.c',
  'name_order.c',
  'name_table.c',
  'names.c',
  'rows.c',
)
