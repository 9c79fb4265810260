#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/interface/kernel_info.hpp"

namespace forcebench::plugin {

inline bool is_plugin(const KernelInfo& info) { return info.family == "plugin"; }

// How a library was made. `name` and `isa` go into its kernels' names, and all else into results.
using Facts = std::map<std::string, std::string>;

// The kernels of a shared library, which stays loaded. Throws InputError.
std::vector<KernelInfo> load(const std::string& path, Facts facts,
                             std::optional<long> limit_seconds);

// Of all that have been loaded, as plugin/NAME/KEY.
const Facts& loaded_facts();

}  // namespace forcebench::plugin
