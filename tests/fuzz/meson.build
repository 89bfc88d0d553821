# With -Dfuzz=true, a libFuzzer program for each reader (see docs/formats.md). Otherwise the target
# is only compiled, so that it keeps up with the library.
if get_option('fuzz')
  foreach reader : ['auto', 'edges', 'dense', 'mtx', 'pajek', 'gml', 'graphml', 'dgc', 'labels']
    executable('fuzz_' + reader, 'fuzz_reader.c',
      c_args: '-DFUZZ_READER="@0@"'.format(reader),
      link_args: '-fsanitize=fuzzer',
      dependencies: core_dep,
    )
  endforeach
else
  static_library('fuzz-reader', 'fuzz_reader.c',
    c_args: '-DFUZZ_READER="auto"',
    dependencies: core_dep,
  )
endif
