#pragma once

#include "benchmarks/harness/bench.hpp"
#include "kernels/registry/registry.hpp"

namespace forcebench {

namespace counter {
inline constexpr const char* atoms = "atoms";
inline constexpr const char* useful_pairs = "useful_pairs";
inline constexpr const char* computed_pairs = "computed_pairs";
inline constexpr const char* force_error = "force_error";
inline constexpr const char* simd_iterations = "simd_iterations";
}  // namespace counter

// Each adds to a timed row that has the kernel's counters, and leaves out a figure if one that it
// needs is missing.

// The rates of Pall and Hess's tables and of MD-Bench, and the share of the peak. Fails the row,
// and returns false, if no core could be so fast.
bool add_force_rates(ResultRow& row, const KernelInfo& info, Peaks& peaks);
// After add_force_rates().
void add_roofline(ResultRow& row, const std::vector<Level>& levels, Peaks& peaks);

}  // namespace forcebench
