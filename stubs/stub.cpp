#include "stubs/stub.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/reference/pair_sum.hpp"
#include "systems/core/random.hpp"

namespace forcebench {
namespace {

// Enough that no vector, however the compiler unrolls, names an atom twice.
constexpr std::size_t least_j_atoms = 64;
// Beside so many pairs, the call of the loop does not count.
constexpr std::size_t enough_pairs = 1 << 18;

std::size_t round_up(std::size_t value, std::size_t unit) {
  return (value + unit - 1) / unit * unit;
}

// Every pair of a stub must interact, whatever its types.
double shortest_cutoff(const System& system) {
  const auto& potential = system.potential.as<PairPotential>();
  double cutoff = potential.inner_edge().value_or(system.cutoff);
  for (std::int32_t a = 0; a < std::ssize(system.mass); ++a) {
    for (std::int32_t b = 0; b <= a; ++b) cutoff = std::min(cutoff, potential.own_cutoff(a, b));
  }
  return cutoff;
}

}  // namespace

bool Stub::exists_for(const KernelInfo& info) {
  return dynamic_cast<const StubKernel*>(info.make().get()) != nullptr;
}

Stub::Stub(const KernelInfo& info, const System& model)
    : info_(info),
      system_(model),
      kernel_(dynamic_cast<StubKernel*>(info.make().release())),
      shape_(kernel_->stub_shape(model)) {}

Stub::Stub(const KernelInfo& info, const System& model, Pattern pattern, std::uint32_t neighbours,
           std::size_t bytes)
    : Stub(info, model) {
  const std::size_t length = round_up(neighbours, shape_.j_atoms);
  const std::size_t row_bytes = bytes_per_row(length);
  // The rows get up to half of the bytes, unless they are then too few to reach every j-atom.
  const std::size_t rows =
      std::max({std::min(bytes / 2 / row_bytes, enough_pairs / (length * shape_.i_atoms)),
                bytes / (row_bytes + length * bytes_per_j_atom()), std::size_t{1}});
  const std::size_t j_bytes = std::max(bytes - std::min(bytes, rows * row_bytes), bytes / 4);
  make_list(
      pattern, std::vector<std::uint32_t>(rows, length),
      std::min(j_bytes / bytes_per_j_atom(), pattern == Pattern::fixed ? length : rows * length));
}

Stub::Stub(const KernelInfo& info, const System& model, const IndexRows& real, std::size_t bytes)
    : Stub(info, model) {
  std::vector<std::uint32_t> lengths;
  lengths.reserve(real.rows.size());
  for (const IndexRows::Heading& row : real.rows) lengths.push_back(row.length);
  make_list(Pattern::sequential, lengths, bytes / bytes_per_j_atom());
}

std::size_t Stub::bytes_per_j_atom() const {
  return shape_.read_bytes + (shape_.updates_j ? shape_.force_bytes : 0);
}

std::size_t Stub::bytes_per_row(std::size_t length) const {
  constexpr std::size_t heading = 16;
  return heading + shape_.i_atoms * (shape_.read_bytes + shape_.force_bytes) +
         length / shape_.j_atoms * sizeof(std::uint32_t);
}

std::size_t Stub::working_set() const {
  std::vector<bool> touched(list_.local_count);
  for (const std::uint32_t j : list_.indices) touched[j] = true;
  std::size_t bytes = std::count(touched.begin(), touched.end(), true) * bytes_per_j_atom();
  for (const IndexRows::Heading& row : list_.rows) bytes += bytes_per_row(row.length);
  return bytes;
}

void Stub::make_list(Pattern pattern, const std::vector<std::uint32_t>& lengths,
                     std::size_t j_atoms) {
  const std::uint32_t n = shape_.j_atoms;
  std::vector<std::uint32_t> walk(std::max(j_atoms, least_j_atoms) / n);
  std::iota(walk.begin(), walk.end(), 0);
  Random random(1);
  for (std::size_t left = walk.size(); pattern == Pattern::random && left > 1; --left)
    std::swap(walk[left - 1], walk[static_cast<std::size_t>(random.uniform() * left)]);

  first_j_ = round_up(lengths.size() * shape_.i_atoms, period);
  list_.local_count = first_j_ + walk.size() * n;
  list_.width = n;
  list_.indices.reserve(std::accumulate(lengths.begin(), lengths.end(), std::size_t{0}));
  std::size_t next = 0;
  for (const std::uint32_t length : lengths) {
    list_.rows.push_back({static_cast<std::uint32_t>(list_.rows.size() * shape_.i_atoms), length});
    if (pattern == Pattern::fixed) next = 0;
    for (std::uint32_t entry = 0; entry < length / n; ++entry) {
      for (std::uint32_t k = 0; k < n; ++k) list_.indices.push_back(first_j_ + walk[next] * n + k);
      if (++next == walk.size()) next = 0;
    }
  }
  make_atoms();
  kernel_->take_list(system_, list_);
}

void Stub::make_atoms() {
  const std::vector<std::int32_t>& model_types = system_.atoms.type;
  std::vector<std::int32_t> types(period);
  for (std::size_t k = 0; k < period && !model_types.empty(); ++k)
    types[k] = model_types[k % model_types.size()];
  if (!shape_.leading_types.empty()) {
    const std::size_t group =
        shape_.i_atoms == 1 ? shape_.j_atoms : std::min(shape_.i_atoms, shape_.j_atoms);
    for (auto first = types.begin(); first != types.end(); first += group)
      std::partition(first, first + group,
                     [&](int type) { return shape_.leading_types[type] != 0; });
  }

  // Pairs are from 0.45 to 0.9 cutoffs long.
  const double cutoff = shortest_cutoff(system_);
  const Vec3 to_j{0.65 * cutoff, 0, 0};
  Random random(2);
  std::vector<Vec3> places(2 * period);
  for (Vec3& place : places) place = 0.2 * cutoff * random.uniform_vector();

  system_.box = Box::orthogonal({cutoff, cutoff, cutoff}, false);
  const std::vector<double> charges = std::move(system_.atoms.charge);
  system_.bonded = nullptr;
  Atoms& atoms = system_.atoms = {};
  atoms.position.resize(list_.local_count);
  atoms.type.resize(list_.local_count);
  atoms.id.resize(list_.local_count);
  for (std::uint32_t atom = 0; atom < list_.local_count; ++atom) {
    const std::uint32_t k = atom % period;
    atoms.position[atom] = atom < first_j_ ? places[k] : places[period + k] + to_j;
    atoms.type[atom] = types[k];
    atoms.id[atom] = atom + 1;
    if (!charges.empty()) atoms.charge.push_back(charges[k % charges.size()]);
  }
}

CheckResult Stub::check() const { return check_kernel(info_, *kernel_, system_, reference()); }

}  // namespace forcebench
