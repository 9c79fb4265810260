# One row for each back end, from the least preferred to the most. Its header is ISA.hpp.
#   type    its struct in that header
#   cpu     the architecture, as Meson names it; without one, any
#   flags   what it is compiled with
#   probe   C++ that is true on a CPU that runs it; on x86 it follows from the flags
#   isa     its name for users, where several back ends share one
avx_flags = ['-mavx', '-mpopcnt']
avx2_flags = avx_flags + ['-mavx2', '-mfma', '-mbmi', '-mbmi2']
isa_rows = {
  # It is there to be checked, not timed, and optimising it harder triples its compile time.
  'portable': {'type': 'Portable', 'flags': ['-O1', '-DFORCEBENCH_EMULATED_LANES']},
  'scalar': {'type': 'Scalar', 'flags': ['-fno-tree-vectorize', '-fno-tree-slp-vectorize']},
  'sse2': {'type': 'Sse2', 'cpu': 'x86_64', 'flags': ['-msse2']},
  'sse4': {'type': 'Sse4', 'cpu': 'x86_64', 'flags': ['-msse4.1']},
  'avx': {'type': 'Avx', 'cpu': 'x86_64', 'flags': avx_flags},
  'avx2': {'type': 'Avx2', 'cpu': 'x86_64', 'flags': avx2_flags},
  'avx512': {'type': 'Avx512', 'cpu': 'x86_64',
    'flags': avx2_flags + ['-mavx512f', '-mavx512cd', '-mavx512dq', '-mavx512bw', '-mavx512vl']},
  'neon': {'type': 'Neon', 'cpu': 'aarch64', 'flags': []},
}
# Code for one vector length gives wrong results on another.
foreach bits : ['128', '256', '512']
  isa_rows += {'sve' + bits: {'isa': 'sve', 'type': 'Sve', 'cpu': 'aarch64',
    'flags': ['-march=armv8.2-a+sve', '-msve-vector-bits=' + bits],
    'probe': '8 * (prctl(PR_SVE_GET_VL, 0, 0, 0, 0) & PR_SVE_VL_LEN_MASK) == ' + bits}}
endforeach

# Bochs 2.7 needs these.
further_isa_flags = {'avx512': []}
if get_option('avx512_registers') == '16'
  foreach register : range(16, 32)
    further_isa_flags += {'avx512': further_isa_flags['avx512'] + ['-ffixed-xmm@0@'.format(register)]}
  endforeach
endif
