#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace forcebench {

std::string_view version();

// The build and the machine, as names and values. What cannot be read is left out.
std::vector<std::pair<std::string, std::string>> describe_context();

}  // namespace forcebench
