potential_sources += files('cases.cpp', 'kind.cpp', 'reference.cpp')
kernel_sources += files('kernels.cpp', 'parameters.cpp', 'tersoff_kernel.cpp')
per_isa_sources += files('variants.cpp')
kernel_families += 'tersoff'
