#include "benchmarks/harness/context.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <fstream>

#include "benchmarks/harness/build_commit.hpp"
#include "benchmarks/harness/build_config.hpp"
#include "benchmarks/harness/cycles.hpp"

namespace forcebench {
namespace {

std::string first_line(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::string cpuinfo_field(int cpu, std::string_view field) {
  std::ifstream file("/proc/cpuinfo");
  bool in_section = false;
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(':');
    if (colon == std::string::npos) continue;
    const std::string name = trimmed(line.substr(0, colon));
    std::string value = trimmed(line.substr(colon + 1));
    if (name == "processor") in_section = value == std::to_string(cpu);
    if (in_section && name == field) return value;
  }
  return {};
}

}  // namespace

std::string_view version() { return FORCEBENCH_VERSION; }

std::vector<std::pair<std::string, std::string>> describe_context() {
  const int cpu = std::max(sched_getcpu(), 0);
  const std::string commit = FORCEBENCH_COMMIT;
  const std::string cpus = "/sys/devices/system/cpu";
  std::vector<std::pair<std::string, std::string>> context{
      {"version", FORCEBENCH_VERSION},
      {"commit", commit == "-" ? "" : commit},
      {"compiler", FORCEBENCH_COMPILER},
      {"flags", FORCEBENCH_FLAGS},
      {"build_type", FORCEBENCH_BUILD_TYPE},
      {"cpu", cpuinfo_field(cpu, "model name")},
      {"microcode", cpuinfo_field(cpu, "microcode")},
      {"governor", first_line(fmt::format("{}/cpu{}/cpufreq/scaling_governor", cpus, cpu))},
      {"gather_mitigation", first_line(cpus + "/vulnerabilities/gather_data_sampling")},
      {"cycle_source", std::string(CycleCounter().source())}};
  std::erase_if(context, [](const auto& entry) { return entry.second.empty(); });
  return context;
}

}  // namespace forcebench
