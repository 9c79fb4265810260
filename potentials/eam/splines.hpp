#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "potentials/eam/eam.hpp"
#include "potentials/eam/views.hpp"

namespace forcebench::eam {

// Coefficients, from the constant one up, in the share of its interval that an argument is at.
using Cubic = std::array<double, 4>;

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
    const double x = density * inverse_spacing_;
    // In this order a NaN takes the first interval.
    const auto k = static_cast<std::int32_t>(std::min(std::max(0.0, x), last_));
    const Cubic& c = cubics_[element * count_ + k];
    const double t = x - k;
    energy += c[0] + t * (c[1] + t * (c[2] + t * c[3]));
    return (c[1] + t * (2 * c[2] + 3 * t * c[3])) * inverse_spacing_;
  }

 private:
  std::vector<Cubic> cubics_;
  std::size_t count_ = 0;  // For each element.
  double last_ = 0;
  double inverse_spacing_ = 0;
};

}  // namespace forcebench::eam
