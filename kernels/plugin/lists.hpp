#pragma once

#include <memory>
#include <span>

#include "kernels/plugin/declaration.hpp"
#include "kernels/storage/force_buffers.hpp"

namespace forcebench::plugin {

// The list that a plug-in has asked for. Ours come from the searches that our kernels use.
class List {
 public:
  static std::unique_ptr<List> of(const Declaration& declaration);
  virtual ~List() = default;

  virtual void build(const System& system) = 0;
  virtual SlotLayout layout() const = 0;
  virtual ArrayShape shape() const = 0;
  // An atom's offset in the positions, over its index in the list.
  virtual std::size_t offset_per_index() const { return shape().stride; }
  // Fills in the fields of the list, or of the box.
  virtual void show(std::size_t part, forcebench_work& work) const = 0;

  // These two take a work that show() has filled in.
  virtual std::uint64_t computed_pairs(const forcebench_work& work) const = 0;
  virtual std::span<const std::uint32_t> indices(const forcebench_work& /*work*/) const {
    return {};
  }
  virtual IndexRows index_rows() const { return {}; }
};

}  // namespace forcebench::plugin
