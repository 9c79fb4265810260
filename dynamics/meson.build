# Strict like the rest of the integrator, which finds a blown-up molecule by its NaN.
settle_libs = []
foreach isa : built_isas
  settle_libs += static_library('settle-' + isa, 'settle_loop.cpp',
    cpp_args: strict_flags + isa_cpp_args[isa],
    override_options: ['unity=off'],
    include_directories: project_root)
endforeach

dynamics_lib = static_library('dynamics',
  'domains/domain_kernel.cpp', 'domains/halo_plan.cpp', 'domains/migration.cpp',
  'atom_cache.cpp', 'drift.cpp', 'drift_bound.cpp', 'integrator.cpp', 'list_plan.cpp',
  'pending_steps.cpp', 'rebuild_policy.cpp', 'settle.cpp', 'simulation.cpp', 'thermo.cpp',
  link_whole: settle_libs,
  dependencies: kernels_dep)
dynamics_dep = declare_dependency(link_with: dynamics_lib, dependencies: kernels_dep)
