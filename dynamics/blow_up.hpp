#pragma once

#include <stdexcept>

namespace forcebench {

// A run that has left the physics behind: programs print the message and exit with status 1.
class BlowUp : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace forcebench
