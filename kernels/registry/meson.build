isa_libs = []
foreach isa : built_isas
  isa_libs += static_library('kernels-' + isa, per_isa_sources,
    isa == 'scalar' ? 'infinity_probe.cpp' : [],
    cpp_args: isa_cpp_args[isa],
    override_options: ['unity=off'],
    include_directories: project_root)
endforeach

kernels_lib = static_library('kernels', kernel_sources, 'registry.cpp',
  link_whole: [isa_libs, cuda_host_lib],
  override_options: ['unity_size=128'],
  dependencies: [potentials_dep, openmp_dep])

kernels_dep = declare_dependency(link_with: kernels_lib, dependencies: potentials_dep)
