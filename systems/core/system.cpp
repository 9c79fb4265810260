#include "systems/core/system.hpp"

#include <algorithm>
#include <numeric>

namespace forcebench {
namespace {

template <class T>
void permute_array(std::vector<T>& values, std::span<const std::uint32_t> order) {
  std::vector<T> permuted;
  permuted.reserve(order.size());
  for (const std::uint32_t old_index : order) permuted.push_back(values[old_index]);
  values = std::move(permuted);
}

}  // namespace

void Atoms::add(const Vec3& new_position, const Vec3& new_velocity, std::int32_t new_type) {
  position.push_back(new_position);
  velocity.push_back(new_velocity);
  type.push_back(new_type);
  id.push_back(static_cast<std::int64_t>(size()));
}

void Atoms::permute(std::span<const std::uint32_t> order) {
  permute_array(position, order);
  permute_array(velocity, order);
  permute_array(type, order);
  permute_array(id, order);
  if (!molecule.empty()) permute_array(molecule, order);
  if (!site.empty()) permute_array(site, order);
  if (!charge.empty()) permute_array(charge, order);
}

std::vector<std::uint32_t> Atoms::order_by_id() const {
  std::vector<std::uint32_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::uint32_t a, std::uint32_t b) { return id[a] < id[b]; });
  return order;
}

void scale_lengths(double length, double speed, System& system) {
  for (Vec3& position : system.atoms.position) position = length * position;
  for (Vec3& velocity : system.atoms.velocity) velocity = speed * velocity;
  system.box.origin = length * system.box.origin;
  for (Vec3& edge : system.box.edges) edge = length * edge;
}

double System::sum_over_ranks(double own) const {
  if (ranks != nullptr) ranks->sum({&own, 1});
  return own;
}

Vec3 System::sum_over_ranks(const Vec3& own) const {
  return {sum_over_ranks(own.x), sum_over_ranks(own.y), sum_over_ranks(own.z)};
}

}  // namespace forcebench
