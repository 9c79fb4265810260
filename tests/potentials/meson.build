# A folder of potentials/ brings its own tests, by its name.
fs = import('fs')
potential_tests = []
foreach folder : potential_folders
  if fs.exists(folder + '_test.cpp')
    potential_tests += folder + '_test.cpp'
  endif
endforeach
test('potentials', executable('test-potentials', potential_tests,
  override_options: ['optimization=0'],
  dependencies: [kernels_dep, gtest_dep]), env: {'OMP_WAIT_POLICY': 'passive'}, timeout: 600)
