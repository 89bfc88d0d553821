# With -Dfuzz=true, a libFuzzer program for each reader (see docs/formats.md). Otherwise the target
# is only compiled, so that it keeps up with the library.
if get_option('fuzz')
  targets = {'lists': 'sif adjlist metis dimacs', 'numpy': 'npy npz'}
  foreach reader : ['auto', 'edges', 'dense', 'mtx', 'pajek', 'gml', 'graphml', 'dot', 'dgc', 'labels']
    targets += {reader: reader}
  endforeach
  foreach name, readers : targets
    executable('fuzz_' + name, 'fuzz_reader.c',
      c_args: '-DFUZZ_READERS="@0@"'.format(readers),
      link_args: '-fsanitize=fuzzer',
      dependencies: core_dep,
    )
  endforeach
elif is_linux
  static_library('fuzz-reader', 'fuzz_reader.c',
    c_args: '-DFUZZ_READERS="auto"',
    dependencies: core_dep,
  )
endif
