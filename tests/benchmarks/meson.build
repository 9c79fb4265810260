rigged = executable('rigged', 'rigged.cpp', dependencies: harness_dep)

program_paths = ['-DRIGGED="@0@"'.format(rigged.full_path())]
programs = [rigged]
foreach name, binary : binaries
  program_paths += '-DFORCEBENCH_@0@="@1@"'.format(name.to_upper(), binary.full_path())
  programs += binary
endforeach

test('benchmarks', executable('benchmarks_test', 'harness_test.cpp', 'md_test.cpp',
  cpp_args: program_paths, dependencies: [md_dep, harness_dep, gtest_dep]), depends: programs, timeout: 300)
