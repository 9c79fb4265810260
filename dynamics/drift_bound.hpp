#pragma once

#include <array>
#include <optional>
#include <vector>

#include "systems/core/system.hpp"

// The energy drift from pairs that a list of fixed lifetime misses, in energy per atom and time.
// docs/water.md gives the formula, from the appendix of Pall and Hess.

namespace forcebench {

// The potential's first two derivatives at the cutoff.
struct CutoffShape {
  double slope = 0;
  double curvature = 0;
};

// The mean energy, for unit density and area, of the partners that come from beyond the buffer to
// inside the cutoff when distances change by a Gaussian of width `spread`.
double missed_energy(const CutoffShape& shape, double buffer, double spread);

// For a system's present temperature and its time step. Lifetimes are in steps.
class DriftBound {
 public:
  // What makes the bound less than the paper's.
  struct Allowances {
    std::array<int, 2> tile{1, 1};  // As in KernelInfo.
    bool rigid_molecules = false;   // Their atoms are slower than free ones.
  };

  // Throws InputError for a system that the bound does not describe.
  DriftBound(const System& system, const Allowances& allowances);

  double operator()(int lifetime, double buffer) const;
  // The smallest buffer whose bound is within the tolerance, and across which no pair reaches the
  // core. None if the tolerance needs more than that and more than the cutoff.
  std::optional<double> buffer_for(int lifetime, double tolerance) const;

 private:
  struct Term {
    CutoffShape shape;
    double head_start = 0;  // A shorter cutoff of its own adds to the buffer.
    double speed = 0;       // The spread of a distance, over time.
    double weight = 0;
  };

  double least_buffer(int lifetime) const;
  double unlisted_share(double past_the_radius) const;
  double missed_by_tiles(const CutoffShape& shape, double buffer, double spread) const;

  double cutoff_, dt_;
  double density_;
  std::array<int, 2> tile_;
  double margin_;            // Of the allowance for tiles.
  std::vector<Term> terms_;  // By pair of types.
};

// The paper's, for the system's rebuild interval, which must be fixed.
double drift_bound(const System& system, double buffer);

}  // namespace forcebench
