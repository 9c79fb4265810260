#pragma once

// Index traces in MD-Bench's text format; docs/traces.md describes it.

#include <algorithm>
#include <string>

#include "kernels/interface/index_rows.hpp"
#include "systems/writers/output_file.hpp"

namespace forcebench {

// Throws InputError with the line and the cause. The width is that of the longest vector.
IndexRows read_trace(const std::string& path);

// The format has one row for each local atom, so rows of the same atom are joined.
void write_trace(OutputFile& file, const IndexRows& trace);

// Calls visit(indices) for each vector of a row; the last may be short.
void for_each_vector(std::span<const std::uint32_t> row, std::size_t width, auto visit) {
  for (std::size_t first = 0; first < row.size(); first += width)
    visit(row.subspan(first, std::min(width, row.size() - first)));
}

void for_each_vector(const IndexRows& trace, std::size_t width, auto visit) {
  trace.for_each_row([&](std::uint32_t /*atom*/, std::span<const std::uint32_t> row) {
    for_each_vector(row, width, [&](std::span<const std::uint32_t> lanes) { visit(lanes); });
  });
}

}  // namespace forcebench
