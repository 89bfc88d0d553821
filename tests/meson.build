test_environment = environment({'CMOCKA_MESSAGE_OUTPUT': 'TAP'})

subdir('support')
cmocka_tap = find_program('support/cmocka-tap.sh')
subdir('fuzz')

# Each name is a cmocka program, FOLDER/test_NAME.c, in a suite named after the layer it tests.
unit_tests = {
  'platform': ['platform'] + (is_linux ? ['cgroup'] : []),
  'base': ['memory', 'parallel', 'ranking'],
  'generate': ['model', 'sample'],
  'graph': ['build', 'components'],
  'io': ['limits', 'ranks', 'real_data'],
  'io/arrow': ['arrow'],
  'io/dgc': ['binary'],
  'io/formats': ['formats', 'lists', 'round_trips'],
  'io/stream': ['output', 'sources'],
  'io/table': ['edge_tables', 'headers', 'vertex_tables'],
  'io/lexical': ['number'],
  'report': ['forms'],
  'score': ['agreement', 'linkage', 'meta', 'scores'],
  'spectral/eigen': ['basis', 'blas', 'eigen', 'long_call'],
  'spectral/kmeans': ['kmeans'],
  'spectral/operator': ['product'],
  'spectral/spmv': ['kernels', 'sell'],
  'spectral/trophic': ['levels'],
  'model': ['degree_law'],
  'refine': ['propagation', 'steps'],
  'method': ['faint', 'many', 'odd_graphs', 'one_shot', 'paper', 'real_graphs', 'refined'],
  'checkpoint': ['checkpoint'],
  'api': ['cluster', 'estimate', 'suitesparse'],
}

foreach folder, names : unit_tests
  foreach name : names
    layer = folder.split('/')[0]
    program = executable('test_@0@_@1@'.format(layer, name), folder / 'test_' + name + '.c',
      dependencies: support_dep,
    )
    test(name, cmocka_tap, args: program,
      suite: layer, env: test_environment, protocol: 'tap', timeout: 600,
    )
  endforeach
endforeach

# Each name is a Python file, FOLDER/test_NAME.py, that runs the command or a script.
script_tests = {
  'cli': ['batch', 'calls', 'failures', 'formats', 'hierarchy', 'known_labels', 'manual', 'messages', 'results', 'stopping', 'trust'],
  'datasets': ['scripts'],
  'spectral': ['fallbacks'],
  'install': ['configure'],
  'layout': ['layers'],
  'report': ['page'],
}
# These load the library into programs that lack a sanitizer's runtime.
if get_option('b_sanitize') == 'none' and get_option('default_library') != 'static'
  script_tests += {'compatibility': ['interface'], 'docs': ['examples', 'notebook']}
endif
if has_python_package
  script_tests += {'python': ['arrow', 'command', 'estimator', 'inputs', 'process', 'results', 'tables', 'trust']}
endif

python = find_program('python3')
script_environment = environment({
  'DIGRAPHCLUST': command.full_path(),
  'DIGRAPHCLUST_PLATFORM': is_linux ? 'linux' : 'posix',
  'PYTHONDONTWRITEBYTECODE': '1',
})
script_environment.set('PYTHONPATH',
  meson.current_source_dir() / 'support', meson.project_build_root() / 'src/python')
foreach folder, names : script_tests
  foreach name : names
    test(name, python, args: files('support/harness.py', folder / 'test_' + name + '.py'),
      depends: [command, manuals, binding, python_command, has_mpi ? mpi_command : []],
      suite: folder, env: script_environment, protocol: 'tap', timeout: 600,
    )
  endforeach
endforeach

if has_mpi
  subdir('mpi')
endif

run_target('record-interface',
  command: [python, files('compatibility/interface.py')],
  depends: [command, binding],
  env: script_environment,
)
