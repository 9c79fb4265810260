#pragma once

#include <cstddef>
#include <span>

namespace forcebench {

// In a system that is one domain of a larger one, the last atoms are copies of those around it.
// Kernels list no pair of two copies, and give a copy no energy of its own.
class Halo {
 public:
  virtual ~Halo() = default;

  virtual std::size_t size() const = 0;
  // These take a value for each atom, copies included. All domains call them together.
  virtual void add_to_owners(std::span<double> values) = 0;
  virtual void copy_from_owners(std::span<double> values) = 0;
};

}  // namespace forcebench
