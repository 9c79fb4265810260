#pragma once

#include "systems/core/system.hpp"

namespace forcebench {

// Atoms::permute() on all threads. It trades arrays with the atoms, so only its first call
// allocates.
class AtomPermuter {
 public:
  void permute(Atoms& atoms, std::span<const std::uint32_t> order);

 private:
  template <class T>
  void permute(std::vector<T>& values, std::vector<T>& spare,
               std::span<const std::uint32_t> order) const;

  std::vector<Vec3> spare_vectors_;
  std::vector<std::int32_t> spare_types_;
  std::vector<std::int64_t> spare_ids_;
  std::vector<std::uint32_t> spare_indices_;
  std::vector<double> spare_charges_;
  bool atoms_are_placed_ = false;
};

}  // namespace forcebench
