#pragma once

#include <vector>

#include "potentials/eam/eam.hpp"
#include "potentials/eam/embedding.hpp"
#include "potentials/eam/views.hpp"

namespace forcebench::eam {

// The splines of distance as ForceView holds them, before rounding.
struct PairTable {
  TableShape shape;
  std::vector<double> values;

  static PairTable of(const Eam& eam, double cutoff);
  std::uint32_t values_per_pair() const { return (shape.zero_row + 1) * shape.row_values; }
};

class Embedding {
 public:
  Embedding() = default;
  explicit Embedding(const Eam& eam);

  // Adds F to the energy and returns F'.
  double operator()(std::size_t element, double density, double& energy) const {
    return shape_.slope(cubics_, element, density, energy);
  }
  const EmbeddingShape& shape() const { return shape_; }
  const Cubic* cubics() const { return cubics_.data(); }

 private:
  std::vector<Cubic> cubics_;
  EmbeddingShape shape_;
};

}  // namespace forcebench::eam
