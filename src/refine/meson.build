library_sources += files(
  'beliefs.c',
  'circulation.c',
  'fields.c',
  'merge.c',
  'messages.c',
  'moves.c',
  'posterior.c',
  'profile.c',
  'proposals.c',
  'quota.c',
  'sparing.c',
  'split.c',
  'sweep.c',
)

# With the sanitizers each of these takes many minutes to compile, so they are built without. Valgrind
# checks them instead; see docs/architecture.md.
propagation_kernels = static_library('propagation-kernels',
  'bethe.c', 'dense_sweep.c', 'held_out.c', 'shortlist_sweep.c',
  dependencies: dependency('openmp'),
  c_args: get_option('b_sanitize') == 'none' ? [] : ['-fno-sanitize=all', '-O2'],
  include_directories: [public_includes, private_includes],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
