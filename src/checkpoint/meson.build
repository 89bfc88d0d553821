library_sources += files(
  'checkpoint.c',
  'envelope.c',
  'identity.c',
  'state.c',
)
