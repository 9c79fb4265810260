#pragma once

#include <type_traits>

#include "systems/core/ranks.hpp"

namespace forcebench {

// How many items this rank sends to each rank and gets from each. Items lie rank after rank.
class Routes {
 public:
  Routes() = default;
  Routes(const Ranks& ranks, std::span<const std::uint64_t> sent_to)
      : ranks_(&ranks), out_(peers_of(sent_to)), in_(peers_of(ranks.all_to_all(sent_to))) {}

  std::size_t received_count() const { return total_of(in_); }

  template <class T>
  void forward(std::vector<T>& sent, std::vector<T>& received) const {
    received.resize(received_count());
    ranks_->exchange(messages(out_, sent), messages(in_, received));
  }
  // Each item goes back to where it came from.
  template <class T>
  void backward(std::vector<T>& received, std::vector<T>& sent) const {
    sent.resize(total_of(out_));
    ranks_->exchange(messages(in_, received), messages(out_, sent));
  }

 private:
  struct Peer {
    int rank;
    std::size_t first, count;
  };

  static std::size_t total_of(const std::vector<Peer>& peers) {
    return peers.empty() ? 0 : peers.back().first + peers.back().count;
  }

  static std::vector<Peer> peers_of(std::span<const std::uint64_t> counts) {
    std::vector<Peer> peers;
    for (std::size_t rank = 0; rank < counts.size(); ++rank) {
      if (counts[rank] > 0)
        peers.push_back({static_cast<int>(rank), total_of(peers), counts[rank]});
    }
    return peers;
  }

  template <class T>
  static std::vector<Ranks::Message> messages(const std::vector<Peer>& peers,
                                              std::vector<T>& items) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<Ranks::Message> result(peers.size());
    for (std::size_t k = 0; k < peers.size(); ++k) {
      result[k] = {peers[k].rank, std::as_writable_bytes(
                                      std::span(items).subspan(peers[k].first, peers[k].count))};
    }
    return result;
  }

  const Ranks* ranks_ = nullptr;
  std::vector<Peer> out_, in_;
};

// Joins lists by rank into one, and returns the routes that deliver it.
template <class T>
Routes join_by_rank(const Ranks& ranks, const std::vector<std::vector<T>>& by_rank,
                    std::vector<T>& joined) {
  std::vector<std::uint64_t> counts;
  joined.clear();
  for (const std::vector<T>& items : by_rank) {
    counts.push_back(items.size());
    joined.insert(joined.end(), items.begin(), items.end());
  }
  return {ranks, counts};
}

}  // namespace forcebench
