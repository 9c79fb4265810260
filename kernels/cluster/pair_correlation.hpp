#pragma once

#include <cstdint>
#include <vector>

#include "systems/core/system.hpp"

namespace forcebench::cluster {

// The pair correlation function g(r) of one configuration, out to the cutoff, counted on a cluster
// list. Excluded pairs are left out.
class PairCorrelation {
 public:
  // With more types than this, all atoms count as one type.
  static constexpr std::size_t most_types = 16;

  PairCorrelation(const System& system, std::size_t bins);

  double bin_width() const { return bin_width_; }
  std::size_t type_count() const { return atoms_of_type_.size(); }
  bool has_atoms(std::size_t type) const { return atoms_of_type_[type] > 0; }

  // Distinct pairs of these two types whose distance is in the bin.
  std::uint64_t pairs(std::size_t a, std::size_t b, std::size_t bin) const;
  // Those pairs over the number that an ideal gas has. Only for a fully periodic box.
  double g(std::size_t a, std::size_t b, std::size_t bin) const;
  double g_of_all(std::size_t bin) const;

 private:
  std::size_t row_of(std::size_t a, std::size_t b) const {
    return (a * type_count() + b) * (bins_ + 1);
  }
  double share_of_volume(std::size_t bin) const;

  std::size_t bins_;
  double bin_width_;
  double volume_;
  std::vector<double> atoms_of_type_;
  // By i-type, j-type and bin. One more bin takes all pairs that are further apart.
  std::vector<std::uint64_t> counts_;
};

}  // namespace forcebench::cluster
