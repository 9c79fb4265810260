// A force loop's loads and stores without its arithmetic. Compiled once per ISA.

#include "gather/move_loops.hpp"

#include "kernels/simd/loop_control.hpp"
#include "kernels/simd/records.hpp"

namespace forcebench::FORCEBENCH_ISA {
namespace {

using gather::Load;
using gather::Operation;

template <class S, Operation Op, int Components, class Real = typename S::Real>
void move_records(Real* data, const std::uint32_t* offsets, Real* vectors) {
  if constexpr (Op == Operation::gather) {
    Records<S> components = Records<S>::load(data, offsets).transposed();
    for (int c = 0; c < Components; ++c) S::store(vectors + c * S::width, components.reg[c]);
  } else {
    Records<S> records = Records<S>{
        {S::load(vectors), S::load(vectors + S::width), S::load(vectors + 2 * S::width),
         S::broadcast(0)}}.transposed();
    if constexpr (Op == Operation::update) {
      Records<S> old = Records<S>::load(data, offsets);
      for (int r = 0; r < 4; ++r) records.reg[r] = records.reg[r] + old.reg[r];
    }
    records.store(data, offsets);
  }
}

template <class S, Operation Op, Load L, int Components, class Real = typename S::Real>
void move_components(Real* data, std::size_t plane, const std::uint32_t* offsets, Real* vectors) {
  const auto fetch = [&](int c) {
    if constexpr (L == Load::hardware)
      return S::gather(data + c * plane, offsets);
    else
      return load_lanes<S>(data + c * plane, offsets);
  };
  typename S::Reg values[Components];
  FORCEBENCH_UNROLL
  for (int c = 0; c < Components; ++c) {
    values[c] = Op == Operation::gather ? fetch(c) : S::load(vectors + c * S::width);
    if constexpr (Op == Operation::update) values[c] = values[c] + fetch(c);
  }
  FORCEBENCH_UNROLL
  for (int c = 0; c < Components; ++c) {
    if constexpr (Op == Operation::gather)
      S::store(vectors + c * S::width, values[c]);
    else if constexpr (L == Load::hardware && HasScatter<S>)
      S::scatter(data + c * plane, offsets, S::mask_from_bits(~0U), values[c]);
    else
      store_lanes<S>(data + c * plane, offsets, values[c]);
  }
}

template <class S, Operation Op, Load L, int Components>
FORCEBENCH_FLATTEN void move_all(const gather::MoveView& given) {
  using Real = typename S::Real;
  // A copy, which no store can alias.
  const gather::MoveView view = given;
  auto* const data = static_cast<Real*>(view.data);
  auto* vectors = static_cast<Real*>(view.vectors);
  for (std::size_t k = 0; k < view.count; k += S::width, vectors += view.step) {
    if constexpr (L == Load::transpose)
      move_records<S, Op, Components>(data, view.offsets + k, vectors);
    else
      move_components<S, Op, L, Components>(data, view.plane, view.offsets + k, vectors);
  }
}

template <Precision P, Operation Op, Load L, int Components>
constexpr void add_loop(gather::MoveLoops& table) {
  using S = SimdFor<P>;
  table.loops[table.count++] = {Op, L, Components, P, S::width, move_all<S, Op, L, Components>};
}

template <Precision P, Operation Op>
constexpr void add_operation(gather::MoveLoops& table) {
  using S = SimdFor<P>;
  if constexpr (S::width > 1 && (Op == Operation::scatter ? HasScatter<S> : HasGather<S>)) {
    add_loop<P, Op, Load::hardware, 1>(table);
    add_loop<P, Op, Load::hardware, 3>(table);
  }
  add_loop<P, Op, Load::software, 1>(table);
  add_loop<P, Op, Load::software, 3>(table);
  if constexpr (S::width % 4 == 0) add_loop<P, Op, Load::transpose, 3>(table);
}

template <Precision... P>
constexpr gather::MoveLoops make_move_loops() {
  gather::MoveLoops table{};
  // The portable back end's times would say nothing about moving data.
  if constexpr (!Simd<float>::features.emulated) {
    (add_operation<P, Operation::gather>(table), ...);
    (add_operation<P, Operation::scatter>(table), ...);
    (add_operation<P, Operation::update>(table), ...);
  }
  return table;
}

}  // namespace

extern constinit const gather::MoveLoops move_loops =
    make_move_loops<Precision::f64, Precision::f32>();

}  // namespace forcebench::FORCEBENCH_ISA
