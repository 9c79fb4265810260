subdir('systems')
subdir('kernels')
subdir('dynamics')
subdir('benchmarks')
