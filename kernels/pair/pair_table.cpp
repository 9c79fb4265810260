#include "kernels/pair/pair_table.hpp"

namespace forcebench {

void RoundedValues::assign(std::span<const double> values, Precision precision) {
  if (precision == Precision::f64)
    doubles_.assign(values.begin(), values.end());
  else
    floats_.assign(values.begin(), values.end());
}

void RoundedValues::follow(const SharedValues& values, Precision precision) {
  if (values != nullptr && values != source_) assign(*values, precision);
  source_ = values;
}

const void* RoundedValues::data() const {
  return floats_.empty() ? static_cast<const void*>(doubles_.data()) : floats_.data();
}

void RoundedPairTable::follow(const PairTable& table, Precision precision) {
  entries_.assign(table.entries, precision);
  force_rows_.follow(table.force_rows, precision);
  energy_rows_.follow(table.energy_rows, precision);
  constants_ = {.cutoff_squared = table.cutoff * table.cutoff,
                .type_count = static_cast<std::uint32_t>(table.type_count),
                .entries = entries_.data(),
                .force_rows = force_rows_.data(),
                .energy_rows = energy_rows_.data(),
                .shifted = table.shifted};
  std::copy_n(table.entries.begin(), table.entry_values(), constants_.first_entry);
}

}  // namespace forcebench
