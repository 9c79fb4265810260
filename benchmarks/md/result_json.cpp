#include "benchmarks/md/result_json.hpp"

#include <nlohmann/json.hpp>

#include "benchmarks/harness/json.hpp"

namespace forcebench {

std::string result_json(const System& system, const KernelInfo& info,
                        std::optional<double> force_error, const RunResult& result) {
  Json json{{"schema_version", schema_version},
            {"context", context_json()},
            {"kernel", info.name()},
            {"case", system.name},
            {"atoms", system.atoms.size()},
            {"steps", system.run.steps},
            {"dt", system.run.dt},
            {"rebuilds", result.rebuilds}};
  if (force_error) json["force_error"] = *force_error;
  json["seconds"] = {{"total", result.seconds.total},
                     {"force", result.seconds.force},
                     {"search", result.seconds.search},
                     {"integrate", result.seconds.integrate}};
  for (const Thermo& row : result.thermo) {
    json["thermo"].push_back({{"step", row.step},
                              {"temperature", row.temperature},
                              {"potential_energy", row.potential_energy},
                              {"kinetic_energy", row.kinetic_energy},
                              {"virial", row.virial},
                              {"pressure", row.pressure}});
  }
  return json_text(json) + "\n";
}

}  // namespace forcebench
