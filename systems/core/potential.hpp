#pragma once

#include <any>
#include <concepts>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace forcebench {

// A molecule of three atoms that keeps its shape, as water's O, H, H.
struct RigidTriangle {
  std::int32_t apex_type = 0;
  std::int32_t base_type = 0;
  double side = 0;  // From the apex to each of the other two.
  double base = 0;
  // Its atoms are nearer to each other than this, and their other images further.
  double reach = 0;
};

// What the code around the kernels has to know of a potential.
struct PotentialNeeds {
  // Two atoms of one rigid molecule, or two bonded partners, are an excluded pair at their nearest
  // image.
  bool exclusions = false;
  // An atom's energy pushes its neighbours, so even a full list leaves forces on ghosts.
  bool ghost_forces = false;
  // Of memory. A full list holds a 4-byte index for each atom of a pair.
  double bytes_per_pair = 8;
  double bytes_per_atom = 0;  // Beyond what any system takes.
  // Excluded pairs get a share of their force back, in a loop of its own.
  bool weighted_pairs = false;
  std::optional<RigidTriangle> rigid_molecules{};
};

// A potential's parameters for one system. Each lives in a folder of potentials/.
class Potential {
 public:
  virtual ~Potential() = default;
  // The POTENTIAL part of the names of the kernels that can run it.
  virtual std::string_view name() const = 0;
  virtual PotentialNeeds needs() const { return {}; }
};

// Holds any potential by value.
class AnyPotential {
 public:
  AnyPotential() = default;
  template <std::derived_from<Potential> T>
  AnyPotential(T potential)  // NOLINT(google-explicit-constructor)
      : held_(std::move(potential)),
        base_of_([](const std::any& held) -> const Potential* { return std::any_cast<T>(&held); }) {
  }

  const Potential* operator->() const {
    if (!held_.has_value()) throw std::logic_error("the system has no potential");
    return base_of_(held_);
  }
  // Null unless the potential is a T. Other code than a potential's own asks only for interfaces.
  template <class T>
  const T* find() const {
    return dynamic_cast<const T*>(operator->());
  }
  template <class T>
  const T& as() const {
    return dynamic_cast<const T&>(*operator->());
  }
  template <class T>
  T& as() {
    return const_cast<T&>(std::as_const(*this).as<T>());
  }

 private:
  std::any held_;
  const Potential* (*base_of_)(const std::any&) = nullptr;
};

}  // namespace forcebench
