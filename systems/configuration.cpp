#include "systems/configuration.hpp"

#include "systems/error.hpp"

namespace forcebench {

Configuration read_configuration(const std::string& path, const ReadOptions&) {
  throw InputError(path + ": this build reads no file format");
}

}  // namespace forcebench
