#include "systems/readers/script_commands.hpp"

#include <algorithm>
#include <utility>

#include "systems/text/text_reader.hpp"

namespace forcebench {
namespace {

bool is_among(std::string_view word, std::string_view list) {
  Words words;
  split_words(list, words);
  return std::ranges::count(words, word) > 0;
}

}  // namespace

CommandEffect effect_of(std::string_view command) {
  using enum CommandEffect;
  constexpr std::pair<CommandEffect, std::string_view> lists[] = {
      {none,
       "angle_coeff angle_style angle_write atom_modify balance bond_coeff bond_style bond_write "
       "box comm_modify comm_style compute compute_modify dihedral_coeff dihedral_style dump "
       "dump_modify echo fix_modify group group2ndx improper_coeff improper_style info label "
       "lattice log min_modify min_style molecule ndx2group newton package pair_write partition "
       "print processors region reset_mol_ids reset_timestep restart run_style suffix thermo "
       "thermo_modify thermo_style timer uncompute undump unfix write_coeff write_data write_dump "
       "write_restart"},
      {starts_run,
       "dynamical_matrix hyper minimize neb prd quit rerun run tad temper temper/grem temper/npt "
       "third_order"},
      {makes_atoms,
       "change_box create_atoms create_bonds create_box delete_atoms delete_bonds displace_atoms "
       "read_dump read_restart reset_atom_ids reset_atoms reset_ids set"},
      {steers, "clear if jump next"},
      {runs_program, "python shell"}};
  for (const auto& [effect, list] : lists) {
    if (is_among(command, list)) return effect;
  }
  return unknown;
}

bool is_harmless_fix(std::string_view style) {
  return style.starts_with("ave/") ||
         is_among(style, "balance enforce2d halt nve print store/force store/state vector");
}

}  // namespace forcebench
