#pragma once

// The two passes of the embedded-atom method. The embedding between them is the kernel's.
//
//   for each pair inside the cutoff: rho_i += f_j(r), rho_j += f_i(r)
//   for each pair inside the cutoff: dE/dr = F'_i f_j'(r) + F'_j f_i'(r) + phi'(r)
//
// With `reuse`, the first pass packs the pairs inside the cutoff into whole vectors, and leaves
// them and their slopes for the second, which then takes no root and no look-up. A row's roots
// have a loop of their own, so that the table's loads do not wait for them.

#include "kernels/simd/loop_control.hpp"
#include "kernels/simd/reciprocal.hpp"
#include "kernels/simd/table.hpp"
#include "potentials/eam/look_up.hpp"
#include "potentials/eam/rows.hpp"
#include "potentials/eam/variant.hpp"

namespace forcebench::FORCEBENCH_ISA {

template <class S, class Accumulator, eam::Variant V>
class EamPasses {
 public:
  FORCEBENCH_FLATTEN static eam::LoopResult density(const eam::ForceView& view) {
    EamPasses pass(view);
    for (std::size_t row = 0; row < pass.rows_.size(); ++row) pass.add_densities(row);
    return pass.result();
  }

  FORCEBENCH_FLATTEN static eam::LoopResult force(const eam::ForceView& view) {
    EamPasses pass(view);
    for (std::size_t row = 0; row < pass.rows_.size(); ++row) pass.add_forces(row);
    return pass.result();
  }

 private:
  using Real = typename S::Real;
  using Reg = typename S::Reg;
  using Functions = EamFunctions<S>;
  using Rows = std::conditional_t<V.list == eam::List::cluster, EamClusterRows<S, Accumulator>,
                                  EamVerletRows<S, Accumulator>>;
  static constexpr int width = S::width;
  static constexpr bool half = V.list != eam::List::full;
  static_assert(!V.reuse || V.list != eam::List::cluster);

  struct Pairs {
    Reg d[3], r2;  // From i to j.
    Reg j_embedding;
    typename S::Mask live;
  };

  struct Place {
    Reg x;  // In the table, in intervals.
    Reg inverse_r;
  };

  explicit EamPasses(const eam::ForceView& view)
      : view_(view),
        rows_(view),
        alloy_(view.shape.element_count > 1),
        cutoff_squared_(S::broadcast(view.shape.cutoff_squared)),
        inverse_spacing_(S::broadcast(view.shape.inverse_spacing)),
        zero_row_(S::broadcast(view.shape.zero_row)),
        forces_(static_cast<Accumulator*>(view.forces)),
        kept_(view.kept_offsets),
        slopes_(static_cast<Real*>(view.kept_slopes)) {}

  eam::LoopResult result() const {
    const double share = half ? 1 : 0.5;
    return {{share * energy_, share * virial_}, steps_};
  }

  // Calls visit(j, pairs) for the row's vectors, but not for those known to be out of range.
  void for_each_vector(const EamRow<Real>& row, auto visit) const {
    Reg centre[3];
    for (int c = 0; c < 3; ++c) centre[c] = S::broadcast(row.position[c]);
    std::uint32_t lanes = row.first_lanes;
    for (const std::uint32_t* j = row.j; j < row.end; j += Rows::step) {
      Reg atoms[4];
      rows_.load(j, atoms);
      Pairs pairs;
      Reg* const d = pairs.d;
      for (int c = 0; c < 3; ++c) d[c] = atoms[c] - centre[c];
      pairs.r2 = S::fma(d[2], d[2], S::fma(d[1], d[1], d[0] * d[0]));
      pairs.j_embedding = atoms[3];
      pairs.live = S::less(pairs.r2, cutoff_squared_);
      if constexpr (Rows::masked) pairs.live = S::both(pairs.live, S::mask_from_bits(lanes));
      lanes = ~0U;
      if (V.reuse || S::bits(pairs.live) != 0) visit(j, pairs);
    }
  }

  Place place_of(const Pairs& pairs) const {
    const Reg inverse_r = inverse_sqrt<S, quickest_root<S>>(pairs.r2, pairs.live);
    return {S::select(pairs.live, pairs.r2 * (inverse_r * inverse_spacing_), zero_row_), inverse_r};
  }

  Functions look_up(const EamRow<Real>& row, const std::uint32_t* j, Place place) const {
    std::uint32_t table_rows[width];
    const Reg t = place.x - store_whole_parts<S>(table_rows, place.x);
    if (alloy_) {
      const std::uint32_t first = view_.elements[row.offset] * view_.shape.element_count;
      for (int lane = 0; lane < width; ++lane)
        table_rows[lane] = 12 * table_rows[lane] + first + view_.elements[Rows::offset_of(j, lane)];
    } else {
      for (std::uint32_t& table_row : table_rows) table_row *= 8;
    }
    return Functions::look_up(static_cast<const Real*>(view_.table), table_rows, t, place.inverse_r,
                              inverse_spacing_, alloy_);
  }

  // Keeps the row's pairs inside the cutoff, filled up to whole vectors.
  void pack(std::size_t index, EamRow<Real>& row) {
    std::uint32_t* const end = filter_row<S>(
        view_.rows, index, static_cast<const Real*>(view_.positions),
        [&](const Reg& /*embedding*/) { return cutoff_squared_; }, kept_);
    const std::uint32_t dummy = view_.dummy_offset;
    for (int lane = 0; lane < width; ++lane) end[lane] = dummy;
    view_.kept_lengths[index] = (end - kept_ + width - 1) / width * width;
    take_packed(index, row);
  }

  void take_packed(std::size_t index, EamRow<Real>& row) {
    row.j = kept_;
    row.end = kept_ += view_.kept_lengths[index];
  }

  void keep(const Reg& slope) {
    S::store(slopes_, slope);
    slopes_ += width;
  }
  Reg take_kept() { return S::load((slopes_ += width) - width); }

  // Calls visit(j, place) for the row's vectors. With `reuse`, it must keep their slopes.
  void for_each_place(const EamRow<Real>& row, auto visit) {
    if constexpr (V.reuse) {
      // The places wait where their slopes will go.
      Real* waiting = slopes_;
      for_each_vector(row, [&](const std::uint32_t* /*j*/, const Pairs& pairs) {
        Place place = place_of(pairs);
        S::store(waiting, place.x);
        S::store(waiting + width, place.inverse_r);
        waiting += (alloy_ ? 3 : 2) * width;
      });
      for (const std::uint32_t* j = row.j; j < row.end; j += Rows::step)
        visit(j, Place{S::load(slopes_), S::load(slopes_ + width)});
    } else {
      for_each_vector(
          row, [&](const std::uint32_t* j, const Pairs& pairs) { visit(j, place_of(pairs)); });
    }
  }

  // The first pass, for one row.
  void add_densities(std::size_t index) {
    EamRow<Real> row = rows_.next(index);
    if constexpr (V.reuse) pack(index, row);
    Reg density = S::broadcast(0), energy = density;
    for_each_place(row, [&](const std::uint32_t* j, Place place) {
      Functions f = look_up(row, j, place);
      ++steps_;
      density = density + f.at_i.value;
      energy = energy + f.pair.value;
      if constexpr (V.reuse) {
        keep(f.at_i.slope);
        keep(f.pair.slope);
        if (alloy_) keep(f.at_j.slope);
      }
      if constexpr (half) Rows::add_to_x(forces_, j, f.at_j.value);
    });
    Real sums[4];
    S::store_sums(sums, density, energy, energy);
    forces_[row.offset] += sums[0];
    energy_ += sums[1];
  }

  // The second pass, for one row.
  void add_forces(std::size_t index) {
    EamRow<Real> row = rows_.next(index);
    if constexpr (V.reuse) take_packed(index, row);
    const Reg zero = S::broadcast(0);
    const Reg i_embedding =
        S::broadcast(static_cast<const Real*>(view_.positions)[row.offset + 3 * Rows::plane]);
    Reg sum[3] = {zero, zero, zero}, virial = zero;
    for_each_vector(row, [&](const std::uint32_t* j, const Pairs& pairs) {
      Functions f;
      if constexpr (V.reuse) {
        f.at_j.slope = f.at_i.slope = take_kept();
        f.pair.slope = take_kept();
        if (alloy_) f.at_j.slope = take_kept();
      } else {
        f = look_up(row, j, place_of(pairs));
      }
      const Reg repulsion = S::fnma(i_embedding, f.at_i.slope,
                                    S::fnma(pairs.j_embedding, f.at_j.slope, zero - f.pair.slope));
      Reg j_force[3];
      for (int c = 0; c < 3; ++c) {
        j_force[c] = repulsion * pairs.d[c];
        sum[c] = sum[c] + j_force[c];
      }
      virial = S::fma(repulsion, pairs.r2, virial);
      if constexpr (half) Rows::add_to_xyz(forces_, j, j_force);
    });
    Real sums[4];
    S::store_sums(sums, sum[0], sum[1], sum[2]);
    for (int c = 0; c < 3; ++c) forces_[row.offset + c * Rows::plane] -= sums[c];
    virial_ += S::sum(virial);
  }

  const eam::ForceView view_;
  Rows rows_;
  const bool alloy_;
  const Reg cutoff_squared_, inverse_spacing_, zero_row_;
  Accumulator* const forces_;
  std::uint32_t* kept_;
  Real* slopes_;
  double energy_ = 0, virial_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace forcebench::FORCEBENCH_ISA
