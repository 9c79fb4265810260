#pragma once

#include <optional>
#include <string>
#include <vector>

#include "benchmarks/harness/command_line.hpp"
#include "kernels/interface/kernel_info.hpp"

namespace forcebench {

struct PluginOptions {
  void add_to(CommandLine& command_line);

  // The kernels of all libraries. Throws InputError.
  std::vector<KernelInfo> load() const;

  std::vector<std::string> libraries;
  std::vector<std::string> facts;
  std::optional<long> timeout;
};

// Why a plug-in's kernel does not run a system of this potential here; empty if it does.
std::string why_not_runnable(const KernelInfo& info, std::string_view potential);

}  // namespace forcebench
