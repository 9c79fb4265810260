# The check is tried on kernels of the test's own, so none of the real ones need be built.
test('reference', executable('test-reference',
  'check_test.cpp',
  'reference_test.cpp',
  meson.project_source_root() / 'kernels/check.cpp',
  override_options: ['optimization=1'],
  dependencies: [reference_dep, gtest_dep]),
  timeout: 180)
