plugin_lib = static_library('plugin',
  'declaration.cpp', 'hints.cpp', 'library.cpp', 'lists.cpp', 'plugin_kernel.cpp', 'trial.cpp',
  'watch.cpp',
  override_options: ['optimization=2'],
  dependencies: [kernels_dep, openmp_dep, dependency('threads')])

plugin_dep = declare_dependency(link_with: plugin_lib, dependencies: kernels_dep)
