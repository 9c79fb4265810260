#pragma once

#include <cstddef>
#include <vector>

namespace forcebench {

// A pair potential that plug-ins can compute.
class PluginCoefficients {
 public:
  virtual ~PluginCoefficients() = default;
  // Of two atom types, in the order of the potential's constants in forcebench_plugin.h. That order
  // is a promise: it may only grow at its end.
  virtual std::vector<double> plugin_coefficients(std::size_t a, std::size_t b) const = 0;
};

}  // namespace forcebench
