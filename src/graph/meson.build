library_sources += files(
  'csr.c',
)
