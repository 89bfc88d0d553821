# Finds ARPACK, and a BLAS and LAPACK that work with it: sets arpack, blas and blas_name.
fs = import('fs')

arpack = dependency('arpack', include_type: 'system')
if cc.sizeof('a_int', prefix: '#include <arpack.h>', dependencies: arpack) != 4
  error('ARPACK must have arpack.h (its option ICB) and 32-bit integers. This one is an ILP64 ' +
        'build or lacks the header; put an LP64 build first in PKG_CONFIG_PATH')
endif

blas_name = get_option('blas')
mkl_package = 'mkl-dynamic-lp64-gomp'
if blas_name == 'auto'
  blas_name = 'system'
  foreach pair : [['openblas', 'openblas'], ['flexiblas', 'flexiblas'], ['mkl', mkl_package]]
    if dependency(pair[1], method: 'pkg-config', required: false).found()
      blas_name = pair[0]
      break
    endif
  endforeach
endif

# The ways to link that BLAS. The first that passes the probe is taken.
candidates = []
if blas_name in ['openblas', 'flexiblas']
  candidates += declare_dependency(dependencies: dependency(blas_name, include_type: 'system'))
elif blas_name == 'mkl'
  # pkg-config names the interface for Intel's Fortran, which returns complex numbers otherwise than
  # GNU's does. The right one is that of the compiler that built ARPACK.
  folder = dependency(mkl_package, method: 'pkg-config').get_variable(pkgconfig: 'libdir')
  foreach interface : ['gf_lp64', 'intel_lp64']
    paths = []
    foreach layer : [interface, cc.get_id().startswith('intel') ? 'intel_thread' : 'gnu_thread', 'core']
      foreach suffix : ['.so', '.so.3', '.so.2']  # PyPI's has only the numbered names
        if fs.exists(folder / 'libmkl_' + layer + suffix)
          paths += folder / 'libmkl_' + layer + suffix
          break
        endif
      endforeach
    endforeach
    candidates += declare_dependency(link_args: ['-Wl,-rpath,' + folder, '-Wl,--no-as-needed', paths])
  endforeach
else
  parts = []
  if blas_name == 'blis'
    part = dependency('blis', method: 'pkg-config', required: false, include_type: 'system')
    parts += part.found() ? part : cc.find_library('blis')
  endif
  foreach name : blas_name == 'blis' ? ['lapack'] : ['blas', 'lapack']
    # On Debian, libblas.so is whichever the system prefers, and the reference has its own folder.
    part = dependency(name + '-netlib', method: 'pkg-config', required: false)
    folder = part.found() ? part.get_variable(pkgconfig: 'libdir') / name : ''
    if blas_name != 'system' and part.found() and fs.is_dir(folder)
      parts += declare_dependency(link_args: ['-Wl,-rpath,' + folder, folder / 'lib' + name + '.so'])
    else
      part = dependency(name, method: 'pkg-config', required: false, include_type: 'system')
      parts += part.found() ? part : cc.find_library(name)
    endif
  endforeach
  candidates += declare_dependency(dependencies: parts)
endif

# Only so that the linters know how it is compiled.
static_library('blas-probe', 'probe.c', include_directories: include_directories('../../src'),
  dependencies: arpack, build_by_default: false)

blas = candidates[0]
if not meson.can_run_host_binaries()
  subdir_done()
endif
foreach candidate : candidates
  probe = cc.run(files('probe.c'), name: 'ARPACK on the BLAS ' + blas_name,
    args: '-I' + meson.project_source_root() / 'src',
    dependencies: [candidate, arpack, openmp, libm],
  )
  if probe.compiled() and probe.stdout() == 'loaded right'
    blas = candidate
    subdir_done()
  endif
endforeach
if not probe.compiled()
  error('ARPACK does not link with the BLAS @0@ and its LAPACK'.format(blas_name))
elif probe.stdout().startswith('loaded')
  error(('ARPACK and the BLAS @0@ fail on a small problem. Both must have 32-bit integers (LP64), ' +
         'and the same Fortran convention').format(blas_name))
endif
warning('ARPACK and the BLAS were not tried, since they do not load here: ' + probe.stderr())
