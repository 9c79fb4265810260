systems_lib = static_library('systems', 'box.cpp', 'system.cpp',
  include_directories: project_root,
  dependencies: [fmt_dep, zlib_dep])
systems_dep = declare_dependency(link_with: systems_lib, include_directories: project_root,
  dependencies: fmt_dep)
