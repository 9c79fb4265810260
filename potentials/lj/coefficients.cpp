// Lennard-Jones parameters from an input and from the options.

#include <fmt/format.h>

#include <cmath>

#include "potentials/lj/lj.hpp"
#include "systems/core/error.hpp"
#include "systems/core/named_rows.hpp"

namespace forcebench {
namespace {

using Pairs = ByPair<LennardJones::Values>;
using Topic = Account::Topic;
using lj::is_charmm;

constexpr std::string_view form = "epsilon sigma";
constexpr double none = std::numeric_limits<double>::infinity();

struct Rule {
  std::string_view name;
  Mixing mixing;
};
constexpr std::array rules{Rule{"geometric", Mixing::geometric},
                           Rule{"lorentz-berthelot", Mixing::lorentz_berthelot}};

// As LAMMPS names it.
Stated<std::string> stated_rule(const SystemSelection& selection, Mixing own) {
  const bool is_stated =
      !selection.has(lj::mixing_option.flag) && lj::has_stated_coefficients(selection);
  if (!is_stated) return {own == Mixing::geometric ? "geometric" : "arithmetic", ""};
  Stated<std::string> rule = selection.stated().mixing.value_or(
      Stated<std::string>{is_charmm(selection) ? "arithmetic" : "geometric", ""});
  if (rule.value == "geometric" || rule.value == "arithmetic" || rule.value == "sixthpower")
    return rule;
  throw InputError(fmt::format("{}: the mixing rule is geometric, arithmetic or sixthpower, not {}",
                               rule.source, quote(rule.value)));
}

Pairs::Entry mixed(const Pairs::Entry& a, const Pairs::Entry& b, std::string_view rule) {
  const auto length = [&](double x, double y) {
    if (x == y) return x;
    if (rule == "geometric") return std::sqrt(x * y);
    return rule == "arithmetic" ? (x + y) / 2
                                : std::pow((std::pow(x, 6) + std::pow(y, 6)) / 2, 1.0 / 6);
  };
  const double sigma = length(a.values.sigma, b.values.sigma);
  double epsilon = std::sqrt(a.values.epsilon * b.values.epsilon);
  if (rule == "sixthpower" && sigma > 0)
    epsilon *= std::pow(a.values.sigma / sigma * b.values.sigma / sigma, 3);
  return {{epsilon, sigma}, length(a.cutoff, b.cutoff), true};
}

LennardJones::Values values_in(const PairLine& line) {
  const LennardJones::Values values{line.number(0), line.number(1)};
  if (values.epsilon < 0 || values.sigma < 0) line.fail("epsilon and sigma cannot be negative");
  if (values.epsilon > 1e30 || values.sigma > 1e9) line.fail("epsilon or sigma is past the limits");
  return values;
}

PairSources sources_of(const SystemSelection& selection) {
  const bool charmm = is_charmm(selection);
  PairSources sources =
      PairSources::of(selection, lj::has_stated_coefficients(selection), charmm ? 1 : 0);
  for (Coefficients& line : sources.lines) {
    // The values for pairs three bonds apart belong to CHARMM's dihedrals.
    if (charmm && line.words.size() == 6) line.words.resize(4);
  }
  return sources;
}

bool gives_values_by_type(const SystemSelection& selection) {
  return selection.has(lj::epsilon_option.flag) || selection.has(lj::sigma_option.flag) ||
         selection.has(lj::mixing_option.flag);
}

// What the options say of single types replaces what the input says of their pairs.
void drop_stated_pairs(const SystemSelection& selection, PairSources& sources) {
  const auto is_stated_pair = [](const Coefficients& line) {
    return line.words.size() > 1 && line.words[0] != line.words[1] &&
           !line.source.starts_with(pair_coeff_option.flag);
  };
  if (gives_values_by_type(selection) && std::erase_if(sources.lines, is_stated_pair) > 0) {
    leave_out(selection.input, "the coefficients of unlike pairs",
              "they are mixed anew, since --epsilon, --sigma or --mixing is given");
  }
}

// Whether the kernels can mix each pair themselves. A file's six digits are not near enough.
bool follows(const Pairs& pairs, std::string_view rule) {
  const auto same = [](double a, double b) { return std::abs(a - b) <= 4e-16 * a; };
  for (std::size_t a = 0; a < pairs.type_count; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      const Pairs::Entry &own = pairs(a, b), by_rule = mixed(pairs(a, a), pairs(b, b), rule);
      if (own.cutoff != pairs(0, 0).cutoff || !same(own.values.epsilon, by_rule.values.epsilon) ||
          !same(own.values.sigma, by_rule.values.sigma))
        return false;
    }
  }
  return true;
}

void add_to_parameters(const std::string& text, System& system) {
  const Account::Fact noted = *system.account.find(Topic::parameters);
  system.account.note(Topic::parameters, noted.value + "; " + text, noted.source);
}

}  // namespace

void LennardJones::apply_options(const SystemSelection& selection) {
  for (const auto& [flag, values] :
       {std::pair{lj::epsilon_option.flag, &epsilon}, std::pair{lj::sigma_option.flag, &sigma}})
    override_by_type(flag, selection.numbers_of(flag), Zero::allowed, *values);
  for (const std::string& rule : selection.words_of(lj::mixing_option.flag))
    mixing = find_row(rules, rule, lj::mixing_option.flag).mixing;
}

void LennardJones::note_parameters(const SystemSelection& selection,
                                   const std::string& default_source, System& system) const {
  std::vector<std::string> places;
  for (const PotentialOption& option : {lj::epsilon_option, lj::sigma_option}) {
    const std::string place =
        selection.has(option.flag) ? std::string(option.flag) : default_source;
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  }
  const std::string_view rule = std::ranges::find(rules, mixing, &Rule::mixing)->name;
  system.account.note(Topic::parameters,
                      fmt::format("epsilon {}; sigma {}{}", brief_list(epsilon), brief_list(sigma),
                                  sigma.size() > 1 ? fmt::format("; {} mixing", rule) : ""),
                      brief_list(places));
}

namespace lj {

bool is_charmm(const SystemSelection& selection) {
  const StatedPhysics& stated = selection.stated();
  if (!stated.pair_style) return false;
  // Only CHARMM's styles have four values for a type.
  return stated.pair_style->name.starts_with("lj/charmm") ||
         (stated.pair_style->name.empty() && !stated.coefficients.empty() &&
          stated.coefficients[0].words.size() == 6);
}

bool has_stated_coefficients(const SystemSelection& selection) {
  const StatedPhysics& stated = selection.stated();
  if (!stated.pair_style) return false;
  const std::string& style = stated.pair_style->name;
  const auto has_lj_values = [&](const Coefficients& line) {
    const std::size_t values = line.words.size() - 2;
    const auto is_value = [](const std::string& word) { return parse_number(word) >= 0.0; };
    return (values == 2 || values == (is_charmm(selection) ? 4 : 3)) &&
           std::all_of(line.words.begin() + 2, line.words.end(), is_value);
  };
  if (style == "lj/cut" || style == "lj/cut/coul/long" || style == "lj/charmm/coul/long")
    return true;
  if (stated.is_whole) return false;
  // With no style named, three values may as well be those of Morse or Buckingham.
  const bool is_asked_for =
      !selection.potential.empty() && !selection.sources.contains("--potential");
  if (style.empty() && !is_asked_for && !stated.coefficients.empty() &&
      stated.coefficients[0].words.size() == 5)
    return false;
  return (style.empty() || style.starts_with("lj/cut/coul/") ||
          style.starts_with("lj/cut/tip4p/") || style.starts_with("lj/charmm/")) &&
         style.find("soft") == style.npos && !stated.coefficients.empty() &&
         std::ranges::all_of(stated.coefficients, has_lj_values);
}

void apply_coefficients(const SystemSelection& selection, std::optional<double> usual_cutoff,
                        LennardJones& potential, System& system) {
  potential.shifted =
      is_shifted(selection) && !(is_charmm(selection) && !selection.has(shift_option.flag));
  PairSources sources = sources_of(selection);
  const std::size_t types = system.type_count();
  if (sources.lines.empty() && !selection.stated().is_whole) {
    potential.apply_options(selection);
    potential.note_parameters(selection, selection.file != nullptr ? "assumed" : "the case",
                              system);
    if (usual_cutoff && !selection.cutoff) system.cutoff = *usual_cutoff;
    return;
  }

  drop_stated_pairs(selection, sources);
  Pairs pairs = Pairs::unset(types);
  set_pairs(sources, form, values_in, pairs);
  for (std::size_t type = 0; type < types; ++type) {
    if (const Pairs::Entry& own = pairs(type, type); own.is_set) {
      potential.epsilon[type] = own.values.epsilon;
      potential.sigma[type] = own.values.sigma;
    } else if (selection.file != nullptr &&
               !(selection.has(epsilon_option.flag) && selection.has(sigma_option.flag))) {
      refuse_unset_pair(type, type, form, false);
    }
  }
  potential.apply_options(selection);

  const Stated<std::string> rule = stated_rule(selection, potential.mixing);
  const auto usual = [&] {
    if (!sources.cutoff && sources.has_stated_lines) {
      const double widest = std::ranges::max(potential.sigma);
      sources.cutoff =
          assumed_cutoff(selection, usual_cutoff.value_or(widest > 0 ? 2.5 * widest : 2.5));
    }
    return sources.cutoff ? sources.cutoff->value : usual_cutoff.value_or(system.cutoff);
  };
  std::vector<double> cutoffs;
  const bool mixes = std::ranges::count(pairs.entries, false, &Pairs::Entry::is_set) > 0;
  for (std::size_t a = 0; a < types; ++a) {
    const double own = pairs(a, a).cutoff;
    pairs.set(a, a,
              {{potential.epsilon[a], potential.sigma[a]}, own == none ? usual() : own, true});
    for (std::size_t b = 0; b <= a; ++b) {
      // A * in the input sets unlike pairs too, which the options then mix anew.
      const bool is_kept = pairs(a, b).is_set && (a == b || !gives_values_by_type(selection) ||
                                                  selection.has(pair_coeff_option.flag));
      Pairs::Entry entry = is_kept ? pairs(a, b) : mixed(pairs(a, a), pairs(b, b), rule.value);
      if (entry.cutoff == none) entry.cutoff = usual();
      pairs.set(a, b, entry);
      cutoffs.push_back(entry.cutoff);
    }
  }
  system.cutoff = std::ranges::max(cutoffs);
  sources.note(form, cutoffs, system);
  if (gives_values_by_type(selection) || sources.lines.empty()) {
    potential.mixing = rule.value == "arithmetic" ? Mixing::lorentz_berthelot : Mixing::geometric;
    potential.note_parameters(
        selection, sources.lines.empty() ? selection.input : sources.lines[0].source, system);
    for (const std::string& line : selection.words_of(pair_coeff_option.flag))
      add_to_parameters(fmt::format("{} '{}'", pair_coeff_option.flag, line), system);
  } else if (mixes) {
    add_to_parameters(rule.value + " mixing for other pairs", system);
  }

  const bool is_geometric = follows(pairs, "geometric");
  potential.mixing = is_geometric ? Mixing::geometric : Mixing::lorentz_berthelot;
  if (!is_geometric && !follows(pairs, "arithmetic")) potential.pairs = std::move(pairs);
}

}  // namespace lj
}  // namespace forcebench
