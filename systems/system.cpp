#include "systems/system.hpp"

namespace forcebench {
namespace {

template <class T>
void permute_array(std::vector<T>& values, std::span<const std::uint32_t> order) {
  std::vector<T> permuted;
  permuted.reserve(order.size());
  for (const std::uint32_t old_index : order) permuted.push_back(values[old_index]);
  values = std::move(permuted);
}

std::string_view name_of(const LennardJones&) { return "lj"; }

}  // namespace

void Atoms::permute(std::span<const std::uint32_t> order) {
  permute_array(position, order);
  permute_array(velocity, order);
  permute_array(type, order);
  permute_array(id, order);
}

std::string_view System::potential_name() const {
  return std::visit([](const auto& parameters) { return name_of(parameters); }, potential);
}

}  // namespace forcebench
