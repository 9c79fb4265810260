#include <array>

#include "potentials/lj/lj.hpp"
#include "systems/core/named_rows.hpp"

namespace forcebench {

void LennardJones::apply_options(const SystemSelection& selection) {
  struct Rule {
    std::string_view name;
    Mixing mixing;
  };
  static constexpr std::array rules{Rule{"geometric", Mixing::geometric},
                                    Rule{"lorentz-berthelot", Mixing::lorentz_berthelot}};
  for (const auto& [flag, values] :
       {std::pair{lj::epsilon_option.flag, &epsilon}, std::pair{lj::sigma_option.flag, &sigma}})
    override_by_type(flag, selection.numbers_of(flag), Zero::allowed, *values);
  for (const std::string& rule : selection.words_of(lj::mixing_option.flag))
    mixing = find_row(rules, rule, lj::mixing_option.flag).mixing;
}

std::vector<double> LennardJones::parameters() const {
  std::vector<double> all = epsilon;
  all.insert(all.end(), sigma.begin(), sigma.end());
  all.push_back(static_cast<int>(mixing));
  return all;
}

namespace lj {
namespace {

void set_defaults(System& system) {
  const std::vector<double> ones(system.type_count(), 1.0);
  system.potential = LennardJones(ones, ones);
}

void apply_options(const SystemSelection& selection, System& system) {
  system.potential.as<LennardJones>().apply_options(selection);
}

}  // namespace

PotentialKind kind() {
  static constexpr std::array options{epsilon_option, sigma_option, mixing_option};
  return {.name = "lj",
          .cases = cases(),
          .options = options,
          .in_quick_suite = true,
          .set_defaults = set_defaults,
          .apply_options = apply_options};
}

}  // namespace lj
}  // namespace forcebench
