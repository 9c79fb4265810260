#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace forcebench {

using Json = nlohmann::ordered_json;

inline constexpr int schema_version = 1;

// `schema_version` and all of describe_context().
Json context_json();

// Indented. Bytes that are not UTF-8 become the replacement character.
std::string json_text(const Json& value);

// What --describe prints: the context, the ISAs, the optional features and the cases.
std::string description_text();

}  // namespace forcebench
