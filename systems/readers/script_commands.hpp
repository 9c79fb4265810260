#pragma once

// What LAMMPS' commands mean for the forces on a system, for those that the reader does not take.

#include <string_view>

namespace forcebench {

enum class CommandEffect {
  none,          // Output, tuning, or a part of the bonded terms.
  starts_run,    // The system is then complete.
  makes_atoms,   // Or changes them.
  steers,        // Chooses which commands follow.
  runs_program,  // Which might write the files that are read.
  unknown,
};

CommandEffect effect_of(std::string_view command);
// Whether a fix only gathers output, or integrates as forcebench does.
bool is_harmless_fix(std::string_view style);

}  // namespace forcebench
