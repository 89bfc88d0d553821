library_sources += files(
  'description.c',
  'fit.c',
)
