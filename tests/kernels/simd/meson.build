simd_checks = []
foreach isa : built_isas
  simd_checks += static_library('simd-checks-' + isa, 'operations.cpp',
    cpp_args: isa_cpp_args[isa],
    override_options: ['optimization=1', 'unity=off'],
    include_directories: project_root)
endforeach
test('simd', executable('test-simd', 'simd_test.cpp',
  link_with: simd_checks,
  override_options: ['optimization=1'],
  dependencies: [kernels_dep, gtest_dep]))
