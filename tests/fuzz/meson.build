# It links no kernel, so that an instrumented build is quick.
executable('fuzzer', 'fuzzer.cpp', '../../benchmarks/md/parameter_file.cpp', '../../traces/trace.cpp',
  link_args: '-fsanitize=fuzzer',
  override_options: ['optimization=0'],
  dependencies: potentials_dep)
