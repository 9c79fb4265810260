subdir('isas')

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

isa_names = []
back_ends = []
isa_flags = {}  # Of this architecture's back ends.
built_isas = []
isa_cpp_args = {}
foreach back_end, row : isa_rows
  isa = row.get('isa', back_end)
  if isa not in isa_names
    isa_names += isa
  endif
  if row.get('cpu', host_machine.cpu_family()) != host_machine.cpu_family()
    continue
  endif
  flags = row['flags']
  isa_flags += {back_end: flags}

  conditions = []
  foreach flag : row.get('cpu', '') == 'x86_64' ? flags : []
    conditions += '__builtin_cpu_supports("@0@")'.format(flag.substring(2))
  endforeach
  probe = row.get('probe', conditions.length() > 0 ? ' && '.join(conditions) : 'true')

  wanted = 'cpu' not in row or back_end in wanted_isas or isa in wanted_isas or 'all' in wanted_isas
  if not wanted and 'host' in wanted_isas
    wanted = probe == 'true' or not meson.can_run_host_binaries()
    if not wanted
      program = '#include <sys/auxv.h>\n#include <sys/prctl.h>\nint main() { return !(@0@); }'
      wanted = cpp.run(program.format(probe), name: 'this CPU has ' + back_end).returncode() == 0
    endif
    if not wanted
      message('Skipping ' + back_end + ', which this CPU lacks; -Disa=all builds it anyway')
    endif
  endif
  back_ends += 'X(@0@, @1@, @2@, (@3@))'.format(back_end, isa, wanted, probe)

  if wanted
    built_isas += back_end
    # Clang's flatten attribute inlines only one level, which would leave calls inside the loops.
    if cpp.get_id() == 'clang' and '-DFORCEBENCH_EMULATED_LANES' not in flags
      flags += ['-mllvm', '-inline-threshold=10000']
    endif
    isa_cpp_args += {back_end: flags + further_isa_flags.get(back_end, []) + kernel_flags + [
      '-DFORCEBENCH_ISA=' + back_end, '-DFORCEBENCH_BACK_END=' + row['type'],
      '-DFORCEBENCH_BACK_END_HEADER="kernels/simd/isas/@0@.hpp"'.format(isa)]}
  endif
endforeach

foreach name : get_option('isa')
  if name not in ['auto', 'host', 'all'] + isa_names + isa_rows.keys()
    error('-Disa: there is no ISA "@0@"; choose from auto, host, all, @1@'.format(name,
      ', '.join(isa_names)))
  endif
endforeach
