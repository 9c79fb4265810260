#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace forcebench {

// The processes that share a system. All of them make the same calls in the same order.
class Ranks {
 public:
  struct Message {
    int rank;
    std::span<std::byte> bytes;
  };

  virtual ~Ranks() = default;

  virtual int rank() const = 0;
  virtual int count() const = 0;

  virtual void sum(std::span<double> values) const = 0;
  // Every rank's values, rank after rank.
  virtual std::vector<double> gather_all(std::span<const double> values) const = 0;
  // Takes a number for each rank, and returns each rank's for this one.
  virtual std::vector<std::uint64_t> all_to_all(std::span<const std::uint64_t> values) const = 0;
  // Both ends know a message's size. A rank may send to itself.
  virtual void exchange(std::span<const Message> sends,
                        std::span<const Message> receives) const = 0;
};

}  // namespace forcebench
