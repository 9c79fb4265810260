potential_sources += files('cases.cpp', 'coefficients.cpp', 'kind.cpp', 'plain_kernel.cpp', 'plugin.cpp',
  'reference.cpp')
kernel_sources += files('kernels.cpp', 'overflow_units.cpp', 'parameters.cpp', 'self_test.cpp')
per_isa_sources += files('cluster_variants.cpp', 'verlet_variants.cpp')
