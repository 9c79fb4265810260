#pragma once

#include <string>
#include <vector>

#include "systems/core/warning.hpp"

namespace forcebench {

// What a system was made of, and from where, for the user to check.
struct Account {
  // In the order in which they are told.
  enum class Topic {
    atoms,
    potential,
    parameters,
    cutoff,
    charges,
    bonds,
    units,
    boundaries,
    masses,
    run,
    left_out
  };
  struct Fact {
    Topic topic;
    std::string value;
    std::string source;  // A file and its line, an option, or why it was assumed.

    std::string name() const;
    std::string text() const { return source.empty() ? value : value + " [" + source + "]"; }
  };

  // Replaces what was noted of this topic.
  void note(Topic topic, std::string value, std::string source);
  // Null if nothing was.
  const Fact* find(Topic topic) const;

  void add(const std::vector<Warning>& more);

  std::vector<Fact> facts;
  std::vector<std::string> warnings;
};

// With commas between. A long list ends in how many there are.
std::string brief_list(const std::vector<std::string>& items, std::size_t most = 6,
                       const char* between = ", ");
std::string brief_list(const std::vector<double>& numbers);

}  // namespace forcebench
