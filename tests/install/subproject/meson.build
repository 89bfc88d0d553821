project('mine', 'cpp', default_options: ['cpp_std=c++11'])
executable('mine', 'main.cpp', dependencies: dependency('digraphclust', fallback: 'digraphclust'))
find_program('digraphclust')
