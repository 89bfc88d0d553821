command_files = ['__init__.py', '__main__.py']

python_command = python.extension_module('_program', 'program.c',
  link_with: [cli, core],
  include_directories: [public_includes, private_includes],
  dependencies: [python_headers, openmp],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'hidden',
  subdir: 'digraphclust_command',
  install: install_python,
  install_tag: 'python-runtime',
)

foreach name : command_files
  configure_file(input: name, output: name, copy: true)
endforeach

if install_python
  python.install_sources(command_files, subdir: 'digraphclust_command', pure: false,
    install_tag: 'python-runtime')
endif
