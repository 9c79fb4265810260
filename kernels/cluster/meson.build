kernel_sources += files('cluster_kernel.cpp', 'family.cpp', 'grid.cpp', 'pair_list.cpp')
per_isa_sources += files('variants.cpp')
