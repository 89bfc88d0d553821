# Built by bench/run.sh alone. They reach inside the library.
foreach name : ['ablate', 'kernel', 'trace']
  executable('bench-' + name, name + '.c', dependencies: core_dep, build_by_default: false)
endforeach
