#pragma once

#include <string>

namespace forcebench {

// Prints "warning: TEXT" to the standard error, once for each text: a program may load a system
// several times.
void warn(const std::string& text);

}  // namespace forcebench
