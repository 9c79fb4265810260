#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "systems/setup/case.hpp"
#include "systems/setup/selection.hpp"

namespace forcebench {

// An option of the command line that belongs to one potential, or to a few.
struct PotentialOption {
  enum class Takes {
    number,
    numbers,  // With commas between.
    word,
    lines,  // One for each use of the option.
  };
  std::string_view flag;
  std::string_view value_name;
  Takes takes;
  std::string_view help;
};

// For a potential whose kernels go by other names than its own.
struct PotentialForms {
  std::string_view flag{};                    // The option that names one.
  std::span<const std::string_view> names{};  // The default first.
  std::string_view (*selected)(const SystemSelection& selection) = nullptr;
};

// One value of --potential: how a potential gets its parameters.
struct PotentialKind {
  std::string_view name;
  std::span<const Case> cases;
  std::span<const PotentialOption> options{};
  // What the names of its --potential-files hold, such as ".eam". Empty if it reads none.
  std::string_view file_mark{};
  // Its parameters, the cutoff among them, are those of named elements.
  bool by_element = false;
  // What its molecules are called, if it has any. They are not split into domains.
  std::string_view molecules{};
  std::optional<double> angstroms_per_unit{};  // None in reduced units.
  PotentialForms forms{};
  bool in_quick_suite = false;
  // Gives a system read from a file its parameters, units, cutoff, skin and run settings.
  void (*set_defaults)(System& system) = nullptr;
  // Applies its options, to a case or a file. Both throw InputError.
  void (*apply_options)(const SystemSelection& selection, System& system) = nullptr;

  bool takes(std::string_view flag) const;
};

// The given options that only some potentials take.
std::vector<std::string_view> potential_options_in(const SystemSelection& selection);

enum class Zero { allowed, refused };

// Throws InputError unless the value is finite and positive, or an allowed zero.
void require_positive(std::string_view option, double value, Zero zero);

// Replaces one value per type with an option's list, if it was given.
void override_by_type(std::string_view option, std::span<const double> given, Zero zero,
                      std::vector<double>& values);

// Angstrom, eV and ps, and a skin of 1.
void set_metal_defaults(System& system, double dt);

}  // namespace forcebench
