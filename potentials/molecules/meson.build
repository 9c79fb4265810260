potential_sources += files('cases.cpp', 'kind.cpp', 'reference.cpp')
kernel_sources += files('kernels.cpp')
per_isa_sources += files('variants.cpp')
