library_sources += files(
  'cgroup.c',
  'context.c',
  'memory.c',
  'parallel.c',
  'resources.c',
  'room.c',
  'team.c',
)
