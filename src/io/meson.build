library_sources += files(
  'chars.c',
  'descriptor.c',
  'destination.c',
  'number.c',
  'output.c',
)
