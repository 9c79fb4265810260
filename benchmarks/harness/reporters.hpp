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
inline constexpr std::array all{atoms, useful_pairs, computed_pairs, force_error};
}  // namespace counter

// A reporter of one of Google Benchmark's formats (console, json, csv) that writes to `out`, which
// must outlive it. Its JSON is always valid, has our context, and gives an error row no time.
std::unique_ptr<benchmark::BenchmarkReporter> make_reporter(std::string_view format,
                                                            std::ostream& out);

}  // namespace forcebench
