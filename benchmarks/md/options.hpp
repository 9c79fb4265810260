#pragma once

#include <optional>
#include <string>

#include "benchmarks/harness/program.hpp"
#include "benchmarks/harness/system_options.hpp"
#include "kernels/registry.hpp"

namespace forcebench {

struct MdOptions {
  SystemOptions system;
  std::string kernel = "auto";
  std::optional<Precision> precision;
  bool list_kernels = false;
  bool no_check = false;
  std::optional<long> steps;
  std::optional<double> dt;
  std::optional<int> rebuild_every;  // 0: auto.
  long thermo_every = 100;
  std::string json_path;
  std::string dump_path;

  // `own` with what the user has given in its place.
  RunSettings settings(const RunSettings& own) const;
  // Throws InputError.
  const KernelInfo& choose_kernel(const System& loaded) const;
};

// Empty after --help or --version. Throws InputError.
std::optional<MdOptions> parse_md_options(const Invocation& invocation);

}  // namespace forcebench
