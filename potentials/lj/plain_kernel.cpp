#include <algorithm>
#include <cmath>

#include "kernels/host/arithmetic_mode.hpp"
#include "kernels/reference/neighbours.hpp"
#include "potentials/lj/lj.hpp"
#include "systems/core/error.hpp"

namespace forcebench {
namespace {

class PlainKernel final : public Kernel {
 public:
  void search(const System& system) override {
    const ArithmeticMode mode(FE_DFL_ENV);
    take_parameters(system);
    position_ = system.atoms.position;
    force_.resize(position_.size());
    partners_.clear();
    row_end_.clear();
    shifts_.assign(1, {});
    const NeighbourGrid grid(system.box, position_, system.list_radius());
    const std::array<Vec3, 3> inverse = system.box.reciprocal();
    std::vector<Neighbour> found;
    for (std::uint32_t i = 0; i < system.own_atom_count(); ++i) {
      grid.find(i, NeighbourGrid::Pairs::once, found);
      for (const auto& [j, offset, distance_squared] : found) {
        const Vec3 image{static_cast<double>(offset[0]), static_cast<double>(offset[1]),
                         static_cast<double>(offset[2])};
        const Vec3 rough_shift = image - (position_[j] - position_[i]);
        partners_.push_back({j, shift_index(system.box, inverse, rough_shift)});
      }
      row_end_.push_back(partners_.size());
    }
  }

  void reorder(Atoms& /*atoms*/) override {}
  void set_positions(std::size_t first_atom, std::span<const Vec3> positions) override {
    std::ranges::copy(positions, position_.data() + first_atom);
  }
  void get_forces(std::size_t first_atom, std::span<Vec3> forces) const override {
    std::copy_n(force_.data() + first_atom, forces.size(), forces.begin());
  }

  void compute_forces() override { evaluate<false>(); }
  Totals compute_forces_and_totals() override { return evaluate<true>(); }
  std::uint64_t computed_pairs() const override { return partners_.size(); }

 private:
  struct Partner {
    std::uint32_t atom;
    std::uint32_t shift;
  };
  struct Near {
    Vec3 offset;
    double distance_squared;
    std::uint32_t atom;
  };
  struct Pair {
    double sigma_squared;
    double four_epsilon;
  };

  void take_parameters(const System& system) {
    const auto& lj = system.potential.as<LennardJones>();
    cutoff_squared_ = system.cutoff * system.cutoff;
    type_ = system.atoms.type;
    type_count_ = system.type_count();
    pairs_.clear();
    for (std::size_t a = 0; a < type_count_; ++a) {
      for (std::size_t b = 0; b < type_count_; ++b) {
        if (!lj.follows_rule())
          throw InputError(system.name + " is melted with one cutoff and a rule of mixing");
        const double mean = (lj.sigma[a] + lj.sigma[b]) / 2;
        pairs_.push_back({lj.mixing == Mixing::geometric ? lj.sigma[a] * lj.sigma[b] : mean * mean,
                          4 * std::sqrt(lj.epsilon[a]) * std::sqrt(lj.epsilon[b])});
      }
    }
  }

  // The place in `shifts_` of the nearest sum of whole edges.
  std::uint32_t shift_index(const Box& box, const std::array<Vec3, 3>& inverse, const Vec3& rough) {
    Vec3 shift;
    for (int k = 0; k < 3; ++k) {
      const double edges = dot(inverse[k], rough);
      if (box.periodic[k] && std::abs(edges) > 0.5) shift += std::round(edges) * box.edges[k];
    }
    const auto index = std::ranges::find(shifts_, shift) - shifts_.begin();
    if (index == std::ssize(shifts_)) shifts_.push_back(shift);
    return index;
  }

  // Leaves an atom's pairs that are inside the cutoff at the front of `near_`, and counts them.
  std::size_t collect_near(std::size_t i) {
    const std::size_t begin = i == 0 ? 0 : row_end_[i - 1];
    const std::span row = std::span(partners_).subspan(begin, row_end_[i] - begin);
    if (near_.size() < row.size()) near_.resize(row.size());
    const Vec3 centre = position_[i];
    const double cutoff_squared = cutoff_squared_;
    Near* next = near_.data();
    for (const auto [j, shift] : row) {
      // By component, since GCC would copy a whole vector through the stack at twice the cost.
      const double x = next->offset.x = centre.x - position_[j].x - shifts_[shift].x;
      const double y = next->offset.y = centre.y - position_[j].y - shifts_[shift].y;
      const double z = next->offset.z = centre.z - position_[j].z - shifts_[shift].z;
      const double r2 = next->distance_squared = x * x + y * y + z * z;
      next->atom = j;
      // Without a branch, which a liquid's list would mispredict at every third pair.
      next += static_cast<int>(r2 < cutoff_squared);
    }
    return next - near_.data();
  }

  template <bool WithTotals>
  Totals evaluate() {
    const ArithmeticMode mode(FE_DFL_ENV);
    std::ranges::fill(force_, Vec3{});
    Totals totals;
    for (std::size_t i = 0; i < row_end_.size(); ++i) {
      const std::size_t count = collect_near(i);
      const Pair* const by_type = &pairs_[type_[i] * type_count_];
      Vec3 sum;
      Totals row;
      for (const auto& [offset, r2, j] : std::span(near_).first(count)) {
        const Pair& pair = by_type[type_[j]];
        const double inverse_r2 = 1 / r2;
        const double s2 = pair.sigma_squared * inverse_r2;
        const double s6 = s2 * s2 * s2;
        const double virial = pair.four_epsilon * s6 * (12 * s6 - 6);
        const Vec3 force = virial * inverse_r2 * offset;
        sum += force;
        force_[j] -= force;
        if constexpr (WithTotals) {
          row.energy += pair.four_epsilon * s6 * (s6 - 1);
          row.virial += virial;
        }
      }
      force_[i] += sum;
      totals = {totals.energy + row.energy, totals.virial + row.virial};
    }
    return totals;
  }

  double cutoff_squared_ = 0;
  std::size_t type_count_ = 0;
  std::vector<Pair> pairs_;
  std::vector<std::int32_t> type_;
  std::vector<Vec3> position_, force_, shifts_;
  std::vector<Partner> partners_;
  std::vector<std::size_t> row_end_;
  std::vector<Near> near_;
};

}  // namespace

const KernelInfo& LennardJones::plain_kernel() const {
  static const KernelInfo info{
      .family = "judge", .potential = "lj", .axes = "loop:plain", .search_axes = {}, .make = [] {
        return std::make_unique<PlainKernel>();
      }};
  return info;
}

}  // namespace forcebench
