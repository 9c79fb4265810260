#include "benchmarks/harness/json.hpp"

#include <nlohmann/json.hpp>

namespace forcebench {

Json context_json(const RunContext& context) {
  Json json{{"schema_version", schema_version}};
  for (const auto& [name, value] : context) json[name] = value;
  return json;
}

std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace);
}

}  // namespace forcebench
