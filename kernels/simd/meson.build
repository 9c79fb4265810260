# What each ISA is compiled with. kernels/isa.cpp asks the CPU for the same features.
isa_flags = {
  'scalar': ['-fno-tree-vectorize', '-fno-tree-slp-vectorize'],
  # It is there to be checked, not timed, and optimising it harder triples its compile time.
  'portable': ['-O1'],
}
if host_machine.cpu_family() == 'x86_64'
  avx_flags = ['-mavx', '-mpopcnt']
  avx2_flags = avx_flags + ['-mavx2', '-mfma', '-mbmi', '-mbmi2']
  isa_flags += {
    'sse2': ['-msse2'],
    'sse4': ['-msse4.1'],
    'avx': avx_flags,
    'avx2': avx2_flags,
    'avx512': avx2_flags + ['-mavx512f', '-mavx512cd', '-mavx512dq', '-mavx512bw', '-mavx512vl'],
  }
elif host_machine.cpu_family() == 'aarch64'
  isa_flags += {'neon': []}
  foreach bits : ['128', '256', '512']
    isa_flags += {'sve' + bits: ['-march=armv8.2-a+sve', '-msve-vector-bits=' + bits]}
  endforeach
endif

# The first two change no result. They let a square root be one instruction, and a loop with a cutoff
# test be vectorised.
kernel_flags = ['-fno-math-errno', '-fno-trapping-math', '-fopenmp-simd']
# Otherwise a change elsewhere shifts a loop within its cache lines, and its speed by up to 4%.
kernel_flags += cpp.get_supported_arguments('-falign-functions=64')

wanted_isas = get_option('isa')
if 'auto' in wanted_isas
  # What is installed may run on other CPUs than the one that built it.
  wanted_isas += get_option('prefix') == '/usr/local' ? 'host' : 'all'
endif
built_isas = []
isa_cpp_args = {}
foreach isa, flags : isa_flags
  name = isa.startswith('sve') ? 'sve' : isa
  wanted = (isa in ['scalar', 'portable'] or isa in wanted_isas or name in wanted_isas
    or 'all' in wanted_isas)
  if not wanted and 'host' in wanted_isas
    wanted = true
    if meson.can_run_host_binaries() and isa != 'neon'
      probe = ''
      conditions = []
      if name == 'sve'
        probe = '#include <sys/prctl.h>\n'
        conditions += '8 * (prctl(PR_SVE_GET_VL, 0, 0, 0, 0) & PR_SVE_VL_LEN_MASK) == ' + isa.substring(3)
      else
        foreach flag : flags
          conditions += '__builtin_cpu_supports("@0@")'.format(flag.substring(2))
        endforeach
      endif
      probe += 'int main() { return !(@0@); }'.format(' && '.join(conditions))
      wanted = cpp.run(probe, name: 'this CPU has ' + isa).returncode() == 0
    endif
    if not wanted
      message('Skipping ' + isa + ', which this CPU lacks; -Disa=all builds it anyway')
    endif
  endif
  if wanted
    built_isas += isa
    if isa == 'avx512' and get_option('avx512_registers') == '16'
      foreach register : range(16, 32)
        flags += '-ffixed-xmm@0@'.format(register)
      endforeach
    endif
    # Clang's flatten attribute inlines only one level, which would leave calls inside the loops.
    if cpp.get_id() == 'clang' and isa != 'portable'
      flags += ['-mllvm', '-inline-threshold=10000']
    endif
    isa_cpp_args += {isa: flags + kernel_flags + ['-DFORCEBENCH_ISA=' + isa,
      '-DFORCEBENCH_ISA_' + name.to_upper()]}
  endif
endforeach
