library_sources += files(
  'mean_field.c',
  'merge.c',
  'moves.c',
  'profile.c',
  'proposals.c',
  'quota.c',
  'split.c',
  'sweep.c',
  'sweep_avx2.c',
  'tally_avx2.c',
  'temper.c',
)
