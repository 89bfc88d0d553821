package_files = [
  '__init__.py',
  '_arguments.py',
  '_arrow.py',
  '_binding.pyi',
  '_columns.py',
  '_edges.py',
  '_estimator.py',
  '_frames.py',
  '_generate.py',
  '_graph.py',
  '_idle_threads.py',
  '_matrices.py',
  '_memberships.py',
  '_messages.py',
  '_per_vertex.py',
  '_protocol.py',
  '_reading.py',
  '_result.py',
  'py.typed',
]

# The library is linked in and hidden, so that a wheel needs no libdigraphclust and clashes with none.
binding = python.extension_module('_binding', binding_sources,
  link_with: core,
  include_directories: public_includes,
  dependencies: [python_headers, openmp],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'hidden',
  subdir: 'digraphclust',
  install: install_python,
  install_tag: 'python-runtime',
)

# With these copies, the package can be imported from the build folder's src/python.
foreach name : package_files
  configure_file(input: name, output: name, copy: true)
endforeach

if install_python
  python.install_sources(package_files, subdir: 'digraphclust', pure: false,
    install_tag: 'python-runtime')
endif
