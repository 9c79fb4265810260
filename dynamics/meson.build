dynamics_lib = static_library('dynamics',
  'domains/domain_kernel.cpp', 'domains/halo_plan.cpp', 'domains/migration.cpp',
  'atom_cache.cpp', 'drift.cpp', 'integrator.cpp', 'pending_steps.cpp', 'rebuild_policy.cpp', 'settle.cpp',
  'simulation.cpp', 'thermo.cpp',
  dependencies: kernels_dep)
dynamics_dep = declare_dependency(link_with: dynamics_lib, dependencies: kernels_dep)
