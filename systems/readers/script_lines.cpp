#include "systems/readers/script_lines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"

namespace forcebench {
namespace {

constexpr std::size_t max_command_length = 1 << 20;
constexpr std::string_view triple_quote = R"(""")";
constexpr std::string_view blanks = " \t";

// Of the quoted run that the text starts with, quotes included; 0 if it starts with none.
std::size_t quoted_length(std::string_view text) {
  if (text.empty() || (text[0] != '"' && text[0] != '\'')) return 0;
  const std::string_view mark = text.substr(0, text.starts_with(triple_quote) ? 3 : 1);
  const std::size_t end = text.find(mark, mark.size());
  return end == text.npos ? 0 : end + mark.size();
}

std::size_t find_unquoted(std::string_view text, char wanted, std::size_t from = 0) {
  for (std::size_t at = from; at < text.size();) {
    if (text[at] == wanted) return at;
    at += std::max<std::size_t>(1, quoted_length(text.substr(at)));
  }
  return text.npos;
}

std::size_t count_triple_quotes(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(triple_quote, at)) != text.npos; at += 3) ++count;
  return count;
}

std::vector<std::string> split_command(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    const std::size_t quoted = quoted_length(text);
    const std::size_t mark = quoted == 0 ? 0 : text.starts_with(triple_quote) ? 3 : 1;
    const std::size_t length =
        quoted > 0 ? quoted : std::min(text.find_first_of(blanks), text.size());
    words.emplace_back(text.substr(mark, length - 2 * mark));
    text.remove_prefix(length);
  }
  return words;
}

}  // namespace

// A line goes on after an & at its end, and within triple quotes.
bool ScriptLines::read_joined_line() {
  text_.clear();
  std::size_t triple_quotes = 0;
  for (bool is_first = true; reader().next_line(); is_first = false) {
    if (is_first) source_ = reader().location();
    if (++lines_read_ > max_script_lines)
      fail(fmt::format("the script is longer than the limit of {} lines", max_script_lines));
    const std::string_view line = reader().line();
    text_ += line.substr(0, line.find_last_not_of(blanks) + 1);
    if (text_.size() > max_command_length)
      fail(fmt::format("the command is longer than {} bytes", max_command_length));
    triple_quotes += count_triple_quotes(line);
    if (text_.ends_with('&')) {
      text_.pop_back();
    } else if (triple_quotes % 2 == 1) {
      text_ += ' ';
    } else {
      return true;
    }
  }
  return !text_.empty();
}

bool ScriptLines::next() {
  for (;;) {
    if (read_joined_line()) {
      text_ = std::string(trimmed(std::string_view(text_).substr(0, find_unquoted(text_, '#'))));
      if (!text_.empty()) return true;
    } else if (included_.empty()) {
      return false;
    } else {
      included_.pop_back();
    }
  }
}

std::string_view ScriptLines::name() const {
  return std::string_view(text_).substr(0, text_.find_first_of(blanks));
}

std::optional<std::string> ScriptLines::substituted(std::string& fault) const {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = find_unquoted(text_, '$', done)) != text_.npos;) {
    const std::string_view rest = std::string_view(text_).substr(at + 1);
    const char closer = rest.starts_with('{') ? '}' : rest.starts_with('(') ? ')' : '\0';
    const std::size_t end = closer != 0 ? rest.find(closer) : 0;
    if (rest.empty() || end == rest.npos) {
      fault = "a $ names no variable";
      return std::nullopt;
    }
    const std::string name(closer != 0 ? rest.substr(1, end - 1) : rest.substr(0, 1));
    std::optional<std::string> value;
    if (closer == ')') {
      if (parse_number(name)) value = name;
    } else if (const auto found = variables_.find(name); found != variables_.end()) {
      value = found->second;
    } else {
      fault = fmt::format("the variable {} is not defined; add `variable NAME index VALUE`",
                          quote(name));
      return std::nullopt;
    }
    if (!value || result.size() + value->size() > max_command_length) {
      fault = fmt::format("{} is not a plain value, and nothing is computed; write the number",
                          quote(name));
      return std::nullopt;
    }
    result.append(text_, done, at - done).append(*value);
    done = at + 2 + end;
  }
  result.append(text_, done);
  if ((bytes_made_ += result.size()) > max_script_bytes)
    fail(fmt::format("with its variables, the script is past the limit of {} bytes",
                     max_script_bytes));
  return result;
}

bool ScriptLines::has_plain_arguments() const {
  std::string fault;
  return substituted(fault).has_value();
}

std::vector<std::string> ScriptLines::arguments() const {
  std::string fault;
  const std::optional<std::string> line = substituted(fault);
  if (!line) fail(fault);
  std::vector<std::string> words = split_command(*line);
  if (!words.empty()) words.erase(words.begin());
  return words;
}

void ScriptLines::define_variable() {
  const bool is_plain = has_plain_arguments();
  std::vector<std::string> words = is_plain ? arguments() : split_command(text_);
  if (!is_plain) words.erase(words.begin());
  if (words.size() < 2) fail("expected `variable NAME STYLE VALUE`");
  const std::string& style = words[1];
  if (style == "delete") {
    variables_.erase(words[0]);
    return;
  }
  std::optional<std::string> value;
  if (is_plain && words.size() > 2) {
    const bool is_number = words.size() == 3 && parse_number(words[2]);
    if (style == "index" || style == "string" || style == "world" || style == "universe" ||
        ((style == "equal" || style == "internal") && is_number))
      value = words[2];
    if (style == "loop" && words.back() != "pad") value = words.size() > 3 ? words[2] : "1";
  }
  // A variable with a list of values keeps its first definition.
  if (style == "index" || style == "loop" || style == "world" || style == "universe")
    variables_.try_emplace(words[0], value);
  else
    variables_[words[0]] = value;
}

void ScriptLines::include(const std::string& path) {
  if (std::ssize(included_) == max_include_depth)
    fail(fmt::format("includes are nested deeper than the limit of {}", max_include_depth));
  // Opening a file costs as much as many lines.
  lines_read_ += 100;
  included_.push_back(std::make_unique<TextReader>(path));
}

void ScriptLines::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", source_, cause));
}

}  // namespace forcebench
