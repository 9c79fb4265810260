#pragma once

#include "kernels/cluster/views.hpp"
#include "kernels/interface/index_rows.hpp"

namespace forcebench::cluster {

// A row for each entry, with the slots of its j-clusters.
IndexRows index_rows_of(std::span<const ForceView> parts, const ListShape& shape,
                        std::size_t slot_count);

// Of the entries and j-clusters, and of one mask for each masked step.
std::size_t list_bytes(std::span<const ForceView> parts, const ListShape& shape);

}  // namespace forcebench::cluster
