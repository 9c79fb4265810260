potential_sources += files('kind.cpp', 'reference.cpp')
kernel_sources += files('kernels.cpp')
per_isa_sources += files('variants.cpp')
kernel_families += 'sw'
