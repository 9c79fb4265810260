potential_sources += files('copper.cpp', 'file.cpp', 'kind.cpp', 'mixing.cpp', 'reference.cpp')
kernel_sources += files('eam_kernel.cpp', 'kernels.cpp', 'splines.cpp')
per_isa_sources += files('variants.cpp')
kernel_families += 'eam'
