subdir('harness')

md_lib = static_library('md', 'md/console.cpp', 'md/options.cpp', 'md/parameter_file.cpp',
  'md/rdf_writer.cpp', 'md/result_json.cpp', 'md/run.cpp',
  override_options: ['optimization=0'],
  dependencies: program_dep)
md_dep = declare_dependency(link_with: md_lib, dependencies: program_dep)

binaries = {'md': executable('forcebench-md', 'md.cpp', dependencies: md_dep, install: true)}
foreach name : ['cluster', 'search', 'verlet']
  binaries += {
    name: executable('forcebench-' + name, name + '.cpp', dependencies: harness_dep, install: true),
  }
endforeach
