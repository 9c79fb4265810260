# The host's side needs no CUDA.
cuda_host_lib = static_library('cuda-host', 'device.cpp', 'device_kernel.cpp', 'family.cpp',
  'moves.cpp', 'potential.cpp', 'row_lists.cpp', 'super_cluster_list.cpp', 'super_clusters.cpp',
  override_options: ['optimization=2'],
  dependencies: reference_dep)

# A thread runs the potentials' formulas on one lane.
cuda_isa_args = ['-DFORCEBENCH_ISA=cuda', '-DFORCEBENCH_BACK_END=Scalar',
  '-DFORCEBENCH_BACK_END_HEADER="kernels/simd/isas/scalar.hpp"']

cuda_option = get_option('cuda').disable_auto_if(meson.is_cross_build())
nvcc = find_program('nvcc', '/usr/local/cuda/bin/nvcc', required: cuda_option)
has_cuda = nvcc.found()
if has_cuda
  # 1675: GCC's pragmas in kernels/pair.
  nvcc_flags = ['-std=c++20', '-ccbin', cpp.cmd_array()[-1], '-diag-suppress=1675']
  foreach arch : get_option('gpu_archs')
    nvcc_flags += '-gencode=arch=compute_@0@,code=[sm_@0@,compute_@0@]'.format(arch)
  endforeach
  # An nvcc that is too old for C++20 or for the host compiler must not break a default build.
  probe = run_command(nvcc, nvcc_flags, '-E', '-x', 'cu', '/dev/null', '-o', '/dev/null',
    check: false)
  toolkit = run_command('readlink', '-m', nvcc.full_path() / '../..', check: true).stdout().strip()
  # The static runtime looks for the driver only when it is first called.
  cudart = cpp.find_library('cudart_static', dirs: [toolkit / 'lib64', toolkit / 'lib'],
    required: cuda_option)
  if probe.returncode() != 0
    complaint = 'nvcc cannot build the CUDA kernels: ' + probe.stderr().strip()
    if cuda_option.enabled()
      error(complaint)
    endif
    message(complaint)
  endif
  has_cuda = probe.returncode() == 0 and cudart.found()
endif

# What a program links to find a GPU.
gpu_dep = declare_dependency()
if has_cuda
  gpu_object = custom_target('gpu.o', input: 'gpu.cu', output: 'gpu.o', depfile: 'gpu.d',
    command: [nvcc, nvcc_flags, cuda_isa_args, '-Xcompiler=-fPIC',
      '-I' + meson.project_source_root(), '-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@',
      '-o', '@OUTPUT@'])
  gpu_dep = declare_dependency(link_whole: static_library('gpu', gpu_object, link_language: 'cpp'),
    dependencies: [cudart, dependency('threads'), cpp.find_library('dl'), cpp.find_library('rt')])
endif
