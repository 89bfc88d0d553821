# The page's style and script become string constants.
fs = import('fs')
page_assets = configuration_data()
foreach kind : ['css', 'js']
  text = fs.read('page.' + kind).replace('\\', '\\\\').replace('"', '\\"').replace('\n', '\\n')
  page_assets.set('DGC_PAGE_' + kind.to_upper(), '"' + text + '"')
endforeach
configure_file(output: 'page_assets.h', configuration: page_assets)

library_sources += files(
  'charts.c',
  'coarse.c',
  'confidence.c',
  'confidence_table.c',
  'dot.c',
  'flows.c',
  'grid.c',
  'group_sections.c',
  'groups.c',
  'heat_map.c',
  'json.c',
  'layout.c',
  'legend.c',
  'members.c',
  'meta_figure.c',
  'page.c',
  'figure_data.c',
  'readable.c',
  'routes.c',
  'svg.c',
  'text.c',
  'verdict.c',
)
