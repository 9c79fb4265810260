#pragma once

#include <string>
#include <vector>

namespace forcebench {

struct Warning {
  std::string text;
  std::string left_out{};  // In a few words, if that is what it tells of.
};

// These keep a warning, once, for the account of the system that is being loaded.
void warn(const std::string& text);
// For physics that a file has and the run lacks: "SOURCE: left out: WHAT; WAY_ON".
void leave_out(const std::string& source, const std::string& what, const std::string& way_on = "");
// Those since the last call.
std::vector<Warning> take_warnings();

}  // namespace forcebench
