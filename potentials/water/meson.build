configure_file(input: 'positions.hpp.in', output: 'positions.hpp',
  configuration: {'positions': import('fs').read('positions.txt')})

potential_sources += files('cases.cpp', 'kind.cpp', 'recognition.cpp', 'reference.cpp', 'water.cpp')
kernel_sources += files('kernels.cpp', 'parameters.cpp')
per_isa_sources += files('variants.cpp')
