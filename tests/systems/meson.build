test('systems', executable('test-systems',
  'output_test.cpp',
  'readers/gro_test.cpp',
  'readers/lammps_data_test.cpp',
  'readers/lammps_dump_test.cpp',
  'readers/pdb_test.cpp',
  'readers/potential_file_test.cpp',
  'readers/text_reader_test.cpp',
  'readers/xyz_test.cpp',
  'selection_test.cpp',
  cpp_args: zlib_args,
  # Optimising the test macros takes longer than any of these tests.
  override_options: ['optimization=0'],
  dependencies: [potentials_dep, gtest_dep, zlib_dep]))
