#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "systems/readers/configuration.hpp"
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

inline constexpr PotentialOption shift_option{
    "--shift", "yes|no", PotentialOption::Takes::word,
    "Take each pair's energy at its cutoff off, as LAMMPS' pair_modify shift"};

// For a potential whose kernels go by other names than its own.
struct PotentialForms {
  std::string_view flag{};                    // The option that names one.
  std::span<const std::string_view> names{};  // The default first.
  std::string_view (*selected)(const SystemSelection& selection) = nullptr;
  std::span<const std::string_view> values{};  // Of the flag, if they are not the names.
  bool follows_input = false;                  // An input says which one it has.
};

// One value of --potential: how a potential gets its parameters.
struct PotentialKind {
  std::string_view name;
  std::span<const Case> cases;
  std::span<const PotentialOption> options{};
  // What the names of its --potential-files hold, such as ".eam". Empty if it reads none.
  std::string_view file_mark{};
  // Whether a file that starts so is one of them.
  bool (*opens_file)(const Opening& opening) = nullptr;
  std::string_view pair_styles{};  // Those of LAMMPS that it runs, with blanks between.
  // Whether it takes an input's coefficients, if not just for those styles.
  bool (*takes_coefficients)(const SystemSelection& selection) = nullptr;
  // Whether it is the potential of an opened input, ahead of one that runs the input's style. May
  // throw InputError.
  bool (*recognises)(const SystemSelection& selection) = nullptr;
  // Its parameters, the cutoff among them, are those of named elements.
  bool by_element = false;
  // What its molecules are called, if it has any. They are not split into domains.
  std::string_view molecules{};
  // Its own, for an input that states none. Null for reduced ones.
  const Units* units = nullptr;
  bool has_only_those_units = false;
  PotentialForms forms{};
  bool in_quick_suite = false;
  // Gives a system read from a file its parameters, units, cutoff, skin and run settings.
  void (*set_defaults)(System& system) = nullptr;
  // Applies its options, to a case or a file. Both throw InputError.
  void (*apply_options)(const SystemSelection& selection, System& system) = nullptr;

  bool takes(std::string_view flag) const;
  bool runs(std::string_view pair_style) const;
};

// The given options that only some potentials take.
std::vector<std::string_view> potential_options_in(const SystemSelection& selection);

enum class Zero { allowed, refused };

// Throws InputError unless the value is finite and positive, or an allowed zero.
void require_positive(std::string_view option, double value, Zero zero);

// Replaces one value per type with an option's list, if it was given.
void override_by_type(std::string_view option, std::span<const double> given, Zero zero,
                      std::vector<double>& values);

// By --shift, or else the input.
bool is_shifted(const SystemSelection& selection);
// The last --potential-file, with a warning if there are others. Empty if there is none.
std::string only_potential_file(const SystemSelection& selection);
// Of a file's first line: the word after "UNITS:", or nothing.
std::string units_tag(TextReader& reader);
// Brings the energies of a file with that tag to these units. Throws InputError if nothing does.
double energy_scale(const std::string& tag, const Units& units, std::string_view file);

// Gives a system from a file other units, and the skin and time step that go with them.
void adopt_units(const Units& units, System& system);
// Angstrom, eV and ps, and a skin of 1.
void set_metal_defaults(System& system, double dt);

}  // namespace forcebench
