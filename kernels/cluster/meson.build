kernel_sources += files('cluster_kernel.cpp', 'exclusions.cpp', 'family.cpp', 'grid.cpp',
  'list_rows.cpp', 'pair_correlation.cpp', 'pair_list.cpp', 'physics.cpp')
per_isa_sources += files('search.cpp')
