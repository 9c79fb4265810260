#pragma once

#include <functional>

#include "kernels/host/aligned_vector.hpp"
#include "kernels/interface/list_kind.hpp"
#include "kernels/interface/totals.hpp"
#include "kernels/storage/slot_layout.hpp"

namespace forcebench {

// Which atoms a loop adds forces to.
enum class Writes { i_atoms, all_atoms };

// Of a pair potential.
inline Writes writes_of(ListKind kind) {
  return kind == ListKind::half ? Writes::all_atoms : Writes::i_atoms;
}

// Lets the parts of a list add to one force array at once. Where they could meet, each part but
// the first has a buffer, of which only the slots that it can reach are cleared and summed. The
// rest of it is address space that is never touched.
template <class T>
class ForceBuffers {
 public:
  using Loop = std::function<Totals(std::size_t part, T* forces)>;

  // Sets the forces to what the parts add. Slots that no part writes to are left undefined.
  Totals evaluate(T* forces, const SlotLayout& layout, const ArrayShape& shape, Writes writes,
                  const Loop& loop);

 private:
  void sum_into(T* forces, const SlotRange& share, const SlotLayout& layout,
                const ArrayShape& shape) const;

  std::vector<AlignedVector<T>> buffers_;
};

extern template class ForceBuffers<float>;
extern template class ForceBuffers<double>;

}  // namespace forcebench
