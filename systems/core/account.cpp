#include "systems/core/account.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace forcebench {

std::string Account::Fact::name() const {
  constexpr std::array names{"atoms", "potential",  "parameters", "cutoff", "charges", "bonds",
                             "units", "boundaries", "masses",     "run",    "left out"};
  return names.at(static_cast<std::size_t>(topic));
}

void Account::note(Topic topic, std::string value, std::string source) {
  std::erase_if(facts, [&](const Fact& fact) { return fact.topic == topic; });
  facts.insert(std::ranges::upper_bound(facts, topic, {}, &Fact::topic),
               {topic, std::move(value), std::move(source)});
}

const Account::Fact* Account::find(Topic topic) const {
  const auto found = std::ranges::find(facts, topic, &Fact::topic);
  return found == facts.end() ? nullptr : &*found;
}

void Account::add(const std::vector<Warning>& more) {
  for (const Warning& warning : more) {
    warnings.push_back(warning.text);
    if (warning.left_out.empty()) continue;
    const Fact* before = find(Topic::left_out);
    note(Topic::left_out, (before != nullptr ? before->value + "; " : "") + warning.left_out, "");
  }
}

std::string brief_list(const std::vector<std::string>& items, std::size_t most,
                       const char* between) {
  std::string text;
  for (std::size_t k = 0; k < std::min(items.size(), most); ++k)
    text.append(k == 0 ? "" : between).append(items[k]);
  return items.size() > most ? fmt::format("{}{}... ({} in all)", text, between, items.size())
                             : text;
}

std::string brief_list(const std::vector<double>& numbers) {
  std::vector<std::string> items(numbers.size());
  std::ranges::transform(numbers, items.begin(), [](double x) { return fmt::format("{:g}", x); });
  return brief_list(items, 4);
}

}  // namespace forcebench
