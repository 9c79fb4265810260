subdir('reference')
subdir('simd')

test('kernels', executable('test-kernels',
  'cluster/pair_list_test.cpp',
  'cluster/water_test.cpp',
  'kernels_test.cpp',
  'object_code_test.cpp',
  'verlet/verlet_test.cpp',
  override_options: ['optimization=1'],
  dependencies: [kernels_dep, gtest_dep]),
  timeout: 600)
