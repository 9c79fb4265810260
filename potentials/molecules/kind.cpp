#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "potentials/molecules/molecules.hpp"
#include "potentials/water/water.hpp"
#include "systems/core/error.hpp"

namespace forcebench {

PotentialNeeds Molecules::needs() const {
  const auto is_partial = [&](const Weights& weight) {
    const bool is_whole = weight.lj == 1 && (weight.coulomb == 1 || !is_charged());
    return !is_whole && (weight.lj != 0 || (is_charged() && weight.coulomb != 0));
  };
  // Tiles keep the atoms' values once for each type.
  return {.exclusions = true,
          .bytes_per_atom = 24.0 * static_cast<double>(lj.sigma.size()),
          .weighted_pairs = std::ranges::any_of(weights, is_partial)};
}

namespace molecules {
namespace {

using Electrostatics = Molecules::Electrostatics;
using Topic = Account::Topic;

constexpr PotentialOption special_bonds_option{
    "--special-bonds", "WEIGHTS", PotentialOption::Takes::word,
    "As LAMMPS' special_bonds, such as amber, fene or 'lj 0 0 0.5 coul 0 0 1'"};

bool has_charges(const Atoms& atoms) {
  return std::ranges::count(atoms.charge, 0.0) < std::ssize(atoms.charge);
}

bool states_electrostatics(const SystemSelection& selection) {
  const auto& style = selection.stated().pair_style;
  if (!style || !lj::has_stated_coefficients(selection)) return false;
  // A data file that names no style has its charges for something.
  return style->name.empty() ? has_charges(selection.file->atoms) : style->name != "lj/cut";
}

bool recognises(const SystemSelection& selection) {
  if (selection.stated().pair_style && !lj::has_stated_coefficients(selection)) return false;
  return !selection.file->bonds.empty() || states_electrostatics(selection) ||
         selection.has(coulomb_option.flag) || selection.has(ewald_beta_option.flag);
}

Electrostatics electrostatics_of(const SystemSelection& selection) {
  if (selection.has(coulomb_option.flag)) {
    const std::string& word = selection.words_of(coulomb_option.flag)[0];
    const auto* method = std::ranges::find(Molecules::methods, word);
    if (method == Molecules::methods.end())
      throw InputError(
          fmt::format("--coulomb is ewald, rf or none for molecules, not {}", quote(word)));
    return static_cast<Electrostatics>(method - Molecules::methods.begin());
  }
  return selection.input.empty() || selection.has(ewald_beta_option.flag) ||
                 states_electrostatics(selection)
             ? Electrostatics::ewald
             : Electrostatics::none;
}

std::string_view selected_form(const SystemSelection& selection) {
  return Molecules::names[static_cast<int>(electrostatics_of(selection))];
}

void set_defaults(System& system) {
  const std::vector<double> ones(system.type_count(), 1.0);
  Molecules potential;
  potential.lj = LennardJones(ones, ones);
  system.potential = potential;
}

// With charges, the kernels end all Lennard-Jones pairs together.
void set_cutoffs(const SystemSelection& selection, Molecules& potential, System& system) {
  potential.lj_cutoff = potential.coulomb_cutoff = system.cutoff;
  const auto& style = selection.stated().pair_style;
  const bool is_charmm = lj::is_charmm(selection) && lj::has_stated_coefficients(selection);
  if (!potential.is_charged()) {
    if (is_charmm) leave_out(style->source, "CHARMM's switch", "it needs --coulomb ewald or rf");
    return;
  }
  for (auto& pair : potential.lj.pairs.entries) {
    if (std::exchange(pair.cutoff, system.cutoff) != system.cutoff)
      leave_out(selection.input, "the cutoffs of single pairs",
                "with charges, all have the longest");
  }
  if (!states_electrostatics(selection)) return;
  if (!selection.cutoff && !style->arguments.empty()) {
    const std::size_t place = is_charmm ? 1 : 0;
    potential.coulomb_cutoff =
        style->length(place + 1).value_or(style->length(place).value_or(system.cutoff));
  }
  system.cutoff = std::max(potential.lj_cutoff, potential.coulomb_cutoff);
  std::string text = fmt::format("{:g}", potential.lj_cutoff);
  if (is_charmm) {
    const std::optional<double> inner = style->length(0), outer = style->length(1);
    if (inner && !(inner < outer))
      throw InputError(fmt::format("{}: the inner cutoff must be below the outer", style->source));
    potential.switch_from = potential.lj_cutoff * (inner ? *inner / outer.value_or(0) : 0.8);
    if (inner && !selection.cutoff) potential.switch_from = inner;
    text += fmt::format(", switched from {:g}", *potential.switch_from);
  }
  if (potential.inner_edge()) text += fmt::format("; {:g} for charges", potential.coulomb_cutoff);
  const Account::Fact* noted = system.account.find(Topic::cutoff);
  system.account.note(Topic::cutoff, text, noted != nullptr ? noted->source : "assumed");
}

void set_electrostatics(const SystemSelection& selection, Molecules& potential, System& system) {
  const StatedPhysics& stated = selection.stated();
  const bool is_ewald = potential.electrostatics == Electrostatics::ewald;
  if (selection.has(ewald_beta_option.flag) && !is_ewald)
    throw InputError("--ewald-beta applies only to --coulomb ewald");
  if (!potential.is_charged()) {
    system.atoms.charge.clear();
    return;
  }
  system.atoms.charge.resize(system.atoms.size());
  potential.electric_constant =
      system.units.electric_constant / (stated.dielectric ? stated.dielectric->value : 1);
  std::string method = "reaction field", source = coulomb_option.flag.data();
  if (is_ewald) {
    Stated<double> beta = stated.ewald_beta.value_or(
        Stated<double>{default_ewald_beta(potential.coulomb_cutoff),
                       "beta chosen for an error of 1e-5 at the cutoff"});
    if (selection.has(ewald_beta_option.flag))
      beta = {selection.numbers_of(ewald_beta_option.flag)[0], std::string(ewald_beta_option.flag)};
    require_positive(ewald_beta_option.flag, beta.value, Zero::refused);
    potential.ewald_beta = beta.value;
    method = fmt::format("Ewald in real space, beta {:g}", beta.value);
    source = beta.source;
    if (selection.file != nullptr) {
      const bool is_chosen = !stated.ewald_beta && !selection.has(ewald_beta_option.flag);
      leave_out(selection.input, "the mesh part and self energy of the Ewald sum",
                is_chosen ? fmt::format("beta is chosen as {:g}, so give --ewald-beta to match "
                                        "another program's real-space forces",
                                        beta.value)
                          : "");
    }
  }
  const std::vector<double>& charge = system.atoms.charge;
  const auto [least, most] = std::ranges::minmax(charge);
  system.account.note(
      Topic::charges,
      fmt::format(
          "{:g} to {:g}, in all {:.3f}; {}{}", least, most,
          std::reduce(charge.begin(), charge.end()), method,
          stated.dielectric ? fmt::format("; dielectric {:g}", stated.dielectric->value) : ""),
      source);
}

void set_bonds(const SystemSelection& selection, std::span<const CovalentBond> bonds,
               Molecules& potential, System& system) {
  Stated<SpecialBonds> special = selection.stated().special_bonds.value_or(
      Stated<SpecialBonds>{{}, "LAMMPS' default; --special-bonds gives others"});
  for (const std::string& text : selection.words_of(special_bonds_option.flag)) {
    Words words;
    split_words(text, words);
    special.source = special_bonds_option.flag;
    special.value = SpecialBonds::of(words, special.source);
  }
  const auto& [lj, coulomb] = special.value;
  std::array<bool, BondedPartners::most_bonds_apart> wanted{};
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    wanted[k] = lj[k] != 1 || (potential.is_charged() && coulomb[k] != 1);
    if (wanted[k] && !bonds.empty()) potential.weights[k] = {lj[k], coulomb[k]};
  }
  Atoms& atoms = system.atoms;
  atoms.site.resize(atoms.size());
  std::iota(atoms.site.begin(), atoms.site.end(), 0);
  system.bonded = std::make_shared<BondedPartners>(atoms.size(), bonds, wanted, system.name);
  if (bonds.empty()) return;
  system.run.can_move = false;
  const auto text = [](const std::array<double, 3>& weights) {
    return brief_list(std::vector(weights.begin(), weights.end()));
  };
  system.account.note(
      Topic::bonds,
      fmt::format(
          "{} bonds; pairs 1, 2 and 3 bonds apart have the weights {}{}", bonds.size(), text(lj),
          potential.is_charged() && coulomb != lj ? ", and for charges " + text(coulomb) : ""),
      special.source);
}

void apply_options(const SystemSelection& selection, System& system) {
  auto& potential = system.potential.as<Molecules>();
  potential.electrostatics = electrostatics_of(selection);
  // Nobody gives CHARMM's parameters in other units.
  if (lj::is_charmm(selection) && selection.units.empty() && !selection.stated().units) {
    adopt_units(real_units, system);
    system.account.note(Topic::units, "", "assumed for CHARMM's parameters");
  }
  const bool needs_range = potential.is_charged() && !system.units.is_reduced();
  lj::apply_coefficients(selection,
                         needs_range && selection.file != nullptr
                             ? std::optional(10 / system.units.angstroms)
                             : std::nullopt,
                         potential.lj, system);
  lj::warn_of_reduced_parameters(selection, system);
  if (potential.is_charged() && system.units.is_reduced() && selection.units.empty() &&
      !selection.stated().units)
    warn(fmt::format("{} tells no units, so its charges act in reduced ones; give --units",
                     selection.input));
  set_cutoffs(selection, potential, system);
  set_electrostatics(selection, potential, system);
  set_bonds(selection, selection.file != nullptr ? selection.file->bonds : bonds_of_case(system),
            potential, system);
}

}  // namespace

PotentialKind kind() {
  static constexpr std::array options{lj::epsilon_option, lj::sigma_option,    lj::mixing_option,
                                      pair_coeff_option,  shift_option,        coulomb_option,
                                      ewald_beta_option,  special_bonds_option};
  return {.name = "molecules",
          .cases = cases(),
          .options = options,
          .pair_styles = "lj/cut lj/cut/coul/long lj/charmm/coul/long",
          .takes_coefficients = lj::has_stated_coefficients,
          .recognises = recognises,
          .molecules = "a system of molecules",
          .forms = {coulomb_option.flag, Molecules::names, selected_form, Molecules::methods, true},
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace molecules
}  // namespace forcebench
