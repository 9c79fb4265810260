#pragma once

#include <benchmark/benchmark.h>

#include <array>
#include <memory>
#include <ostream>
#include <string_view>

namespace forcebench {

namespace counter {
inline constexpr const char* atoms = "atoms";
inline constexpr const char* useful_pairs = "useful_pairs";
inline constexpr const char* computed_pairs = "computed_pairs";
inline constexpr const char* force_error = "force_error";
inline constexpr std::array in_every_row{atoms, useful_pairs, computed_pairs, force_error};

inline constexpr const char* cycles = "cycles";
inline constexpr const char* ipc = "ipc";
inline constexpr const char* pairs_per_kcycle = "pairs_per_kcycle";
inline constexpr const char* effective_pair_ratio = "effective_pair_ratio";
inline constexpr const char* effective_pairs_per_kcycle = "effective_pairs_per_kcycle";
inline constexpr const char* flops_per_cycle = "flops_per_cycle";
inline constexpr const char* simd_iterations = "simd_iterations";
inline constexpr const char* cycles_per_simd_iteration = "cycles_per_simd_iteration";
}  // namespace counter

// A reporter of one of Google Benchmark's formats (console, json, csv) that writes to `out`, which
// must outlive it. Its JSON is always valid, has our context, and gives an error row no time.
std::unique_ptr<benchmark::BenchmarkReporter> make_reporter(std::string_view format,
                                                            std::ostream& out);

}  // namespace forcebench
