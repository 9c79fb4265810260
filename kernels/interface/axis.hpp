#pragma once

#include <string_view>

namespace forcebench {

// What the quick suite and the report need to know of an axis of kernels' names. It holds for all
// families, so one declaration is enough; the values of several add up. Lists have commas between.
struct Axis {
  std::string_view name;
  // Its heading in the report's table of choices. Without one it is only in the table of all axes.
  std::string_view topic{};
  // The values that a main row of the quick suite may have, or "*" for any.
  std::string_view main_values{};
  // The report sets the other values against a name without the axis, or else against the first of
  // these that was measured.
  std::string_view baselines{};
};

}  // namespace forcebench
