# With what a potential needs apart from its kernels, so that the fuzzer links none.
reference_lib = static_library('reference',
  'neighbours.cpp', 'pair_sum.cpp', 'resolution.cpp', 'site_sum.cpp', 'sums.cpp',
  '../host/arithmetic_mode.cpp', '../host/threads.cpp',
  dependencies: [systems_dep, openmp_dep])

reference_dep = declare_dependency(link_with: reference_lib, dependencies: systems_dep)
