subdir('reference')
subdir('simd')

kernel_tests = executable('test-kernels',
  'cluster/overflow_test.cpp',
  'cluster/pair_list_test.cpp',
  'cluster/water_test.cpp',
  'kernels_test.cpp',
  'many_body_test.cpp',
  'many_cores_test.cpp',
  'object_code_test.cpp',
  'properties_test.cpp',
  'threads_test.cpp',
  'verlet/verlet_test.cpp',
  override_options: ['optimization=1'],
  dependencies: [kernels_dep, gtest_dep])
# The longest test program runs as two halves. More threads than cores must not spin.
foreach shard : ['0', '1']
  test('kernels-' + shard, kernel_tests,
    env: {'GTEST_TOTAL_SHARDS': '2', 'GTEST_SHARD_INDEX': shard, 'OMP_WAIT_POLICY': 'passive'},
    timeout: 600)
endforeach

subdir('cuda')
