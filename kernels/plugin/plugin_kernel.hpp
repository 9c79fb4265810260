#pragma once

#include <memory>
#include <optional>
#include <string>

#include "kernels/plugin/declaration.hpp"
#include "kernels/plugin/watch.hpp"
#include "systems/core/error.hpp"

namespace forcebench::plugin {

// From search(): the kernel does not take this system.
class CannotRun : public InputError {
 public:
  explicit CannotRun(const std::string& why)
      : InputError("the plug-in cannot run this system: " + why) {}
};

// A kernel of a library that stays loaded.
struct LoadedKernel {
  Declaration declaration;
  std::string subject;  // For messages.
  FloatMode mode;       // As loading the library left it.
  std::optional<long> limit_seconds;
};

class PluginKernel : public Kernel {
 public:
  // Evaluates once in each form, and says what the plug-in did that it must not. Empty if nothing.
  virtual std::string misconduct() = 0;
};

inline constexpr long least_limit_seconds = 10;

// `loaded` must outlive it.
std::unique_ptr<Kernel> make_kernel(const LoadedKernel& loaded);

}  // namespace forcebench::plugin
