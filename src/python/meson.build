# Left on auto, the package is built for the tests, and installing it is left to pip.
python_option = get_option('python').disable_auto_if(meson.is_subproject())
install_python = python_option.enabled()

binding = []
python_command = []
has_python_package = false
python = import('python').find_installation('python3', required: python_option)
if not python.found()
  subdir_done()
endif
python_headers = python.dependency(required: python_option, include_type: 'system')
if not python_option.require(python.language_version().version_compare('>=3.10'),
    error_message: 'the package needs Python 3.10').allowed() or not python_headers.found()
  subdir_done()
endif

binding_sources = files(
  'binding/call.c',
  'binding/cluster.c',
  'binding/files.c',
  'binding/generate.c',
  'binding/graph.c',
  'binding/module.c',
  'binding/result.c',
  'binding/trust.c',
  'binding/values.c',
)
subdir('digraphclust')
subdir('digraphclust_command')
alias_target('python-package', binding, python_command)

# An interpreter cannot load a module that needs AddressSanitizer's runtime.
has_python_package = not get_option('b_sanitize').contains('address')
