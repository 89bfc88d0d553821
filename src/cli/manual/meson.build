make_manual = executable('make-manual', 'completion.c', 'main.c', 'man_page.c',
  dependencies: cli_dep,
)

foreach form, place : {
  'man': ['digraphclust.1', get_option('mandir') / 'man1'],
  'bash': ['digraphclust', get_option('datadir') / 'bash-completion/completions'],
  'zsh': ['_digraphclust', get_option('datadir') / 'zsh/site-functions'],
  'fish': ['digraphclust.fish', get_option('datadir') / 'fish/vendor_completions.d'],
}
  manuals += custom_target('manual-' + form,
    command: [make_manual, form],
    capture: true,
    output: place[0],
    install: true,
    install_dir: place[1],
    install_tag: 'man',
  )
endforeach
