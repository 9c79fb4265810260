#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gather/move_loops.hpp"
#include "kernels/host/isa.hpp"
#include "kernels/interface/index_rows.hpp"
#include "traces/data_layout.hpp"

namespace forcebench::gather {

// A loop and the arrangement of the data that it moves.
struct Mover {
  Isa isa;
  const MoveLoop* loop;
  Arrangement arrangement;

  // "op:gather/layout:aos/load:hardware"; a single value has no layout.
  std::string axes() const;
  std::size_t value_bytes() const { return loop->precision == Precision::f64 ? 8 : 4; }
  DataLayout layout(std::size_t atom_count) const {
    return {arrangement, atom_count, value_bytes()};
  }
};

// Of every built ISA, including those that this CPU lacks.
std::vector<Mover> all_movers();

// Every `stride`-th element of an array that, with the indices, takes about so many bytes. A short
// sequence is repeated, so that the loop's start does not count.
IndexRows strided_indices(const Mover& mover, std::size_t stride, std::size_t bytes);

// A mover with its data. A row's last vector is filled up with the row's last index.
class Moves {
 public:
  virtual ~Moves() = default;
  virtual void run() = 0;
  // Runs the loop once and compares every value that it moves. Empty if all are right.
  virtual std::string check() = 0;
};

std::unique_ptr<Moves> make_moves(const Mover& mover, const IndexRows& indices);

}  // namespace forcebench::gather
