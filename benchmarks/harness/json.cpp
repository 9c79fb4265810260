#include "benchmarks/harness/json.hpp"

#include <nlohmann/json.hpp>

#include "benchmarks/harness/build_config.hpp"
#include "kernels/host/isa.hpp"
#include "potentials/catalogue.hpp"

namespace forcebench {

Json context_json(const RunContext& context) {
  Json json{{"schema_version", schema_version}};
  for (const auto& [name, value] : context) json[name] = value;
  return json;
}

std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace);
}

std::string description_text(const RunContext& context, bool can_serve) {
  Json isas = Json::array();
  for (const Isa isa : known_isas()) {
    isas.push_back(
        {{"name", name_of(isa)}, {"built", is_built(isa)}, {"supported", cpu_supports(isa)}});
  }
  Json cases = Json::array();
  for (const Case& row : built_in_cases()) {
    cases.push_back(
        {{"name", row.name}, {"potential", row.potential}, {"description", row.description}});
  }
  return json_text({{"context", context_json(context)},
                    {"serves", can_serve ? serve_protocol : 0},
                    {"isas", isas},
                    {"features",
                     {{"zlib", FORCEBENCH_HAS_ZLIB},
                      {"papi", FORCEBENCH_HAS_PAPI},
                      {"likwid", FORCEBENCH_HAS_LIKWID}}},
                    {"cases", cases}});
}

}  // namespace forcebench
