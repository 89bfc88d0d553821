# Built by bench/run.sh alone. They reach inside the library.
executable('bench-kernel', 'kernel.c', dependencies: core_dep, build_by_default: false)
