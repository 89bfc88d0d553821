public_headers = files(
  'cluster.h',
  'common.h',
  'digraphclust.h',
  'files.h',
  'generate.h',
  'graph.h',
  'hierarchy.h',
  'report.h',
  'result.h',
  'trust.h',
  'suitesparse.h',
)
install_headers(public_headers, subdir: 'digraphclust')
