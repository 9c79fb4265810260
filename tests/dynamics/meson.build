test('dynamics', executable('dynamics_test', 'dynamics_test.cpp', 'water_test.cpp',
  dependencies: [dynamics_dep, gtest_dep]), timeout: 300)
