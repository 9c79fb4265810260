#include "benchmarks/harness/description.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "benchmarks/harness/build_config.hpp"
#include "benchmarks/harness/system_options.hpp"
#include "include/forcebench_plugin.h"
#include "kernels/registry/registry.hpp"
#include "potentials/catalogue.hpp"

namespace forcebench {
namespace {

void add_new_values(std::string_view commas_between, Json& list) {
  std::vector<std::string> values;
  if (!commas_between.empty()) parse_value("an axis", commas_between, values);
  for (const std::string& value : values) {
    if (std::find(list.begin(), list.end(), Json(value)) == list.end()) list.push_back(value);
  }
}

Json axes_json() {
  Json axes = Json::object();
  const Axis* last_table = nullptr;
  for (const KernelInfo& info : registered_kernels()) {
    if (std::exchange(last_table, info.declared_axes.data()) == info.declared_axes.data()) continue;
    for (const Axis& axis : info.declared_axes) {
      Json& known = axes[std::string(axis.name)];
      if (known.is_null()) known = {{"main_values", Json::array()}, {"baselines", Json::array()}};
      if (!axis.topic.empty()) known["topic"] = axis.topic;
      add_new_values(axis.main_values, known["main_values"]);
      add_new_values(axis.baselines, known["baselines"]);
    }
  }
  return axes;
}

Json isas_json() {
  Json isas = Json::array();
  for (const Isa isa : known_isas()) {
    isas.push_back(
        {{"name", name_of(isa)}, {"built", is_built(isa)}, {"supported", cpu_supports(isa)}});
  }
  return isas;
}

Json cases_json() {
  Json cases = Json::array();
  for (const Case& row : built_in_cases()) {
    cases.push_back(
        {{"name", row.name}, {"potential", row.potential}, {"description", row.description}});
  }
  return cases;
}

Json families_json() {
  Json families = Json::array();
  std::vector<std::string_view> seen;
  for (const KernelInfo& info : registered_kernels()) {
    if (std::ranges::count(seen, info.family) > 0) continue;
    seen.emplace_back(info.family);
    families.push_back({{"name", info.family}, {"pair_loops", info.is_pair_loop}});
  }
  return families;
}

Json potentials_json() {
  Json potentials = Json::array();
  for (const PotentialKind& kind : potential_kinds()) {
    std::vector<std::string> forms(kind.forms.names.begin(), kind.forms.names.end());
    if (forms.empty()) forms.emplace_back(kind.name);
    potentials.push_back(
        {{"name", kind.name}, {"forms", forms}, {"in_quick_suite", kind.in_quick_suite}});
  }
  return potentials;
}

Json system_options_json() {
  SystemOptions system;
  CommandLine command_line("", "");
  system.add_to(command_line);
  Json options = Json::array();
  for (const CommandLine::Option& option : command_line.options()) {
    options.push_back({{"flag", option.flag},
                       {"value_name", option.value_name},
                       {"help", option.help},
                       {"repeatable", option.is_repeatable}});
  }
  return options;
}

}  // namespace

Json vocabulary_json() {
  Json isas = Json::array();
  for (const Isa isa : known_isas()) isas.push_back(name_of(isa));
  return {{"isas", isas}, {"axes", axes_json()}};
}

std::string description_text(const RunContext& context, bool can_serve) {
  Json whole = context_json(context);
  whole["vocabulary"] = vocabulary_json();
  return json_text({{"context", whole},
                    {"serves", can_serve ? serve_protocol : 0},
                    {"plugin_interface", FORCEBENCH_PLUGIN_VERSION},
                    {"isas", isas_json()},
                    {"features",
                     {{"zlib", FORCEBENCH_HAS_ZLIB},
                      {"papi", FORCEBENCH_HAS_PAPI},
                      {"likwid", FORCEBENCH_HAS_LIKWID}}},
                    {"cases", cases_json()},
                    {"families", families_json()},
                    {"potentials", potentials_json()},
                    {"system_options", system_options_json()}});
}

}  // namespace forcebench
