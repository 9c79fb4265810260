#pragma once

#include <stdexcept>

namespace forcebench {

// Bad usage or input: programs print the message and exit with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace forcebench
