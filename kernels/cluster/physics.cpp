#include "kernels/cluster/physics.hpp"

namespace forcebench::cluster {

TileSetup set_up_formula(const PairTable& table, Precision precision, TileStore& store) {
  auto& rounded = store.get<RoundedPairTable>();
  rounded.follow(table, precision);
  TileSetup setup{.cutoff_squared = rounded.constants().cutoff_squared,
                  .constants = &rounded.constants(),
                  .table_bytes = rounded.force_row_bytes()};
  if (table.type_count == 1) return setup;

  setup.model = 1;
  setup.table_bytes += rounded.entry_bytes();
  std::vector<TileSetup::Values>& places = setup.arrays.emplace_back();
  for (std::size_t type = 0; type < table.type_count; ++type)
    places.push_back({static_cast<double>(max_entry_values * type), 0, 0});
  return setup;
}

}  // namespace forcebench::cluster
