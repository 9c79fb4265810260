potential_sources += files('file.cpp', 'grid.cpp', 'kind.cpp', 'reference.cpp', 'table.cpp')
kernel_sources += files('kernels.cpp')
per_isa_sources += files('variants.cpp')
