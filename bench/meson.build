# Built by bench/run.sh alone. They reach inside the library.
foreach name : ['ablate', 'kernel', 'trace']
  executable('bench-' + name, name + '.c', dependencies: core_dep, build_by_default: false)
endforeach
shared_module('bench-regions', 'regions.c', name_prefix: '',
  dependencies: [openmp, cc.find_library('dl', required: false)], build_by_default: false)
