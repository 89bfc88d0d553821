# For Open MPI 4 and 5: ranks on this machine alone, over shared memory, perhaps more than its cores.
# MPI itself leaks, so these tests count the library's blocks instead.
mpi_variables = {
  'OMPI_ALLOW_RUN_AS_ROOT': '1',
  'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1',
  'OMPI_MCA_btl': 'self,vader',
  'OMPI_MCA_pml': 'ob1',
  'OMPI_MCA_mpi_yield_when_idle': '1',
  'OMPI_MCA_oob_tcp_if_include': 'lo',
  'OMPI_MCA_orte_execute_quiet': '1',
  'OMPI_MCA_rmaps_base_oversubscribe': '1',
  'PRTE_MCA_rmaps_default_mapping_policy': ':oversubscribe',
  'LSAN_OPTIONS': 'detect_leaks=0',
}

mpirun = find_program('mpirun', required: get_option('mpi'))
if not mpirun.found()
  subdir_done()
endif

# A failed assertion ends its rank, since the others would wait for it.
program = executable('test_mpi_library', 'test_library.c',
  link_with: mpi_core,
  dependencies: [support_dep, mpi, parpack],
)
foreach ranks, threading : {'1': 'multiple', '2': 'multiple', '3': 'funneled'}
  test('library on ' + ranks, mpirun, args: ['-n', ranks, program, threading],
    env: mpi_variables + {'CMOCKA_MESSAGE_OUTPUT': 'TAP', 'CMOCKA_TEST_ABORT': '1'},
    suite: 'mpi', protocol: 'tap', timeout: 300, is_parallel: false,
  )
endforeach

test('command', python, args: files('../support/harness.py', 'test_command.py'),
  depends: [command, mpi_command],
  env: mpi_variables + {
    'DIGRAPHCLUST': command.full_path(),
    'MPIRUN': mpirun.full_path(),
    'PYTHONDONTWRITEBYTECODE': '1',
    'PYTHONPATH': meson.project_source_root() / 'tests/support',
  },
  suite: 'mpi', protocol: 'tap', timeout: 300, is_parallel: false,
)
