library_sources += files(
  'block_model.c',
  'description.c',
)
