# The first is the default.
potential_folders = ['lj', 'water', 'tersoff', 'eam', 'morse', 'buck', 'sw', 'table', 'molecules']

# A folder adds its parameters, readers, cases and reference here, and its kernels to the two lists
# of kernels/meson.build. With a family of its own, it names that for a benchmark program.
potential_sources = files('catalogue.cpp', 'load_system.cpp', 'input_system.cpp', 'open_files.cpp',
  'signs_of_nonsense.cpp')
kernel_families = ['cluster', 'verlet']
foreach folder : potential_folders
  subdir(folder)
endforeach

configure_file(input: 'folders.hpp.in', output: 'folders.hpp',
  configuration: {'calls': 'X(' + ') X('.join(potential_folders) + ')'})

potentials_lib = static_library('potentials', potential_sources, dependencies: reference_dep)
potentials_dep = declare_dependency(link_with: potentials_lib, dependencies: reference_dep)
