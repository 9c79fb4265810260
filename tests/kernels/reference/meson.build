test('reference', executable('test-reference',
  'check_test.cpp',
  'reference_test.cpp',
  'self_test_test.cpp',
  override_options: ['optimization=1'],
  dependencies: [kernels_dep, gtest_dep]),
  timeout: 180)
