# Idle threads sleep, since several tests share the cores.
test_environment = environment({'OMP_WAIT_POLICY': 'passive', 'CMOCKA_MESSAGE_OUTPUT': 'TAP'})

subdir('support')

# Each name is a cmocka program, FOLDER/test_NAME.c, in a suite named after the layer it tests.
unit_tests = {
  'base': ['cgroup', 'memory', 'parallel'],
  'generate': ['model', 'sample'],
  'graph': ['build'],
  'io': ['edge_tables', 'formats', 'real_data'],
  'report': ['forms'],
  'score': ['agreement', 'meta', 'scores'],
  'spectral': ['eigen', 'kernels', 'kmeans', 'levels', 'product'],
  'method': ['odd_graphs'],
}

foreach folder, names : unit_tests
  foreach name : names
    program = executable('test_@0@_@1@'.format(folder, name), folder / 'test_' + name + '.c',
      dependencies: support_dep,
    )
    test(name, program, suite: folder, env: test_environment, protocol: 'tap', timeout: 300)
  endforeach
endforeach
