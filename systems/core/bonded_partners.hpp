#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace forcebench {

using CovalentBond = std::array<std::uint32_t, 2>;

// For each site of some molecules, the others that are up to three bonds away.
class BondedPartners {
 public:
  static constexpr std::uint32_t most_bonds_apart = 3;
  struct Partner {
    std::uint32_t site;
    std::uint32_t bonds_apart;  // By the shortest way.
  };

  // `wanted[k]` says whether to keep the pairs that are k + 1 bonds apart. Throws InputError, with
  // `source` before the cause, if a site has too many.
  BondedPartners(std::size_t site_count, std::span<const CovalentBond> bonds,
                 const std::array<bool, most_bonds_apart>& wanted, std::string_view source);

  std::size_t site_count() const { return first_.size() - 1; }
  std::size_t pair_count() const { return partners_.size() / 2; }
  std::span<const Partner> of(std::uint32_t site) const {
    return std::span(partners_).subspan(first_[site], first_[site + 1] - first_[site]);
  }

 private:
  std::vector<std::size_t> first_{0};
  std::vector<Partner> partners_;
};

}  // namespace forcebench
