kernel_sources += files('family.cpp', 'neighbour_list.cpp', 'verlet_kernel.cpp')
per_isa_sources += files('search.cpp')
