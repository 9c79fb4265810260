subdir('simd')
subdir('reference')

tables = []
foreach isa : built_isas
  tables += 'std::pair{"@0@", &@0@::table}'.format(isa)
endforeach
configure_file(input: 'built_isas.hpp.in', output: 'built_isas.hpp',
  configuration: {'calls': 'X(' + ') X('.join(built_isas) + ')', 'tables': ', '.join(tables)})

# A family adds its shared code to the first list and its loops to the second.
kernel_sources = files('aligned_vector.cpp', 'arithmetic_mode.cpp', 'atom_store.cpp', 'columns.cpp',
  'force_buffers.cpp', 'isa.cpp', 'periodic_shifts.cpp', 'registry.cpp', 'slot_layout.cpp',
  'sorted_atoms.cpp', 'threads.cpp',
  'judge/check.cpp', 'judge/plain_kernel.cpp', 'judge/self_test.cpp',
  'pair/charged_parameters.cpp', 'pair/overflow_units.cpp', 'pair/parameters.cpp')
per_isa_sources = []
subdir('cluster')
subdir('verlet')
subdir('tersoff')
subdir('eam')
subdir('cuda')

isa_libs = []
foreach isa : built_isas
  isa_libs += static_library('kernels-' + isa, per_isa_sources,
    isa == 'scalar' ? 'infinity_probe.cpp' : [],
    cpp_args: isa_cpp_args[isa],
    override_options: ['unity=off'],
    include_directories: project_root)
endforeach

kernels_lib = static_library('kernels', kernel_sources,
  link_whole: [isa_libs, cuda_host_lib],
  dependencies: [reference_dep, openmp_dep])
kernels_dep = declare_dependency(link_with: kernels_lib, dependencies: reference_dep)
