#include "systems/text/text_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "systems/core/error.hpp"
#include "systems/core/limits.hpp"

namespace forcebench {
namespace {

constexpr std::size_t max_line_length = 1 << 20;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
// These two come with text pasted from a web page or a paper.
constexpr std::string_view no_break_space = "\xC2\xA0";
constexpr std::string_view minus_sign = "\xE2\x88\x92";

// The length of the blank that the text starts with, or 0.
std::size_t blank_length(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) <= ' ') return 1;
  return text[0] == no_break_space[0] && text.starts_with(no_break_space) ? 2 : 0;
}

template <class T>
std::errc parse_whole(std::string_view word, T& value) {
  const char* end = word.data() + word.size();
  const std::from_chars_result result = std::from_chars(word.data(), end, value);
  return result.ptr == end ? result.ec : std::errc::invalid_argument;
}

// The spelling that from_chars takes.
std::string plain_spelling(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  std::string plain = lower_case(word);
  std::replace(plain.begin(), plain.end(), 'd', 'e');
  for (std::size_t at = 0; (at = plain.find(minus_sign, at)) != std::string::npos;) {
    plain.replace(at, minus_sign.size(), 1, '-');
  }
  // Published potential files have 0.0E+0.0, which C's readers take up to the second point.
  if (const std::size_t point = plain.find('.', plain.find('e'));
      point != std::string::npos && plain.find_first_not_of('0', point + 1) == std::string::npos)
    plain.resize(point);
  return plain;
}

}  // namespace

TextReader::TextReader(const std::string& path) : path_(path), source_(path) {}

// Reads on until the buffer holds the next line and its whole ending, or the rest of the file.
std::size_t TextReader::find_line_end() {
  for (bool more = true;;) {
    const auto stop = std::find_if(buffer_.begin() + next_, buffer_.end(),
                                   [](char c) { return c == '\n' || c == '\r' || c == '\0'; });
    const std::size_t end = stop - buffer_.begin();
    if (stop != buffer_.end() && *stop == '\0') {
      fail_at(line_number_ + 1, "a zero byte: this is not a text file, or it is damaged");
    }
    if (end - next_ > max_line_length) {
      fail_at(line_number_ + 1, fmt::format("the line is longer than {} bytes", max_line_length));
    }
    if (!more || end + 1 < buffer_.size() || (stop != buffer_.end() && *stop == '\n')) return end;
    buffer_.erase(0, std::exchange(next_, 0));
    more = source_.append_to(buffer_);
  }
}

bool TextReader::next_line() {
  if (std::exchange(put_back_, false)) return true;
  words_.clear();
  line_ = {};
  const std::size_t end = find_line_end();
  if (next_ == buffer_.size()) return false;

  const std::string_view text = buffer_;
  line_ = text.substr(next_, end - next_);
  next_ = std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size());
  ++line_number_;
  // On any line, since files get joined.
  while (line_.starts_with(byte_order_mark)) line_.remove_prefix(byte_order_mark.size());
  blank_lines_ = trimmed(line_).empty() ? blank_lines_ + 1 : 0;
  if (blank_lines_ > max_blank_lines)
    fail(fmt::format("more than the limit of {} blank lines in a row", max_blank_lines));
  return true;
}

bool TextReader::next_nonblank_line() {
  while (next_line()) {
    if (!words().empty()) return true;
  }
  return false;
}

const Words& TextReader::words() {
  if (words_.empty()) split_words(line_, words_);
  return words_;
}

Opening TextReader::look_ahead() const {
  Opening lines{trimmed(line_)};
  for (std::string_view rest = std::string_view(buffer_).substr(next_); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    if (!trimmed(line).empty()) lines.push_back(trimmed(line));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return lines;
}

double TextReader::number(std::string_view word, std::string_view what) const {
  const std::optional<double> value = parse_number(word);
  if (!value) {
    fail(fmt::format("{} is {}, which is not a number{}", what, quote(word),
                     word.find(',') == word.npos
                         ? ""
                         : "; write decimals with a point, and blanks between values"));
  }
  if (!std::isfinite(*value)) fail(fmt::format("{} is {}, which is not finite", what, quote(word)));
  return *value;
}

std::int64_t TextReader::integer(std::string_view word, std::string_view what) const {
  const std::optional<std::int64_t> value = parse_integer(word);
  if (!value) fail(fmt::format("{} is {}, which is not a 64-bit whole number", what, quote(word)));
  return *value;
}

std::string TextReader::location(long line_number) const {
  return fmt::format("{}:{}", path_, std::max(line_number, 1L));
}

void TextReader::fail_at(long line_number, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", location(line_number), cause));
}

Words next_uncommented_words(TextReader& reader) {
  Words words;
  while (words.empty() && reader.next_line())
    split_words(reader.line().substr(0, reader.line().find('#')), words);
  return words;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == text.npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

void split_words(std::string_view text, Words& words) {
  words.clear();
  while (!text.empty()) {
    std::size_t length = blank_length(text);
    if (length == 0) {
      while (length < text.size() && blank_length(text.substr(length)) == 0) ++length;
      words.push_back(text.substr(0, length));
    }
    text.remove_prefix(length);
  }
}

Words comment_words(std::string_view line) {
  Words words;
  if (const std::size_t mark = line.find('#'); mark != line.npos)
    split_words(line.substr(mark + 1), words);
  return words;
}

std::string join_words(const Words& words) {
  std::string text;
  for (const std::string_view word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

std::optional<double> parse_number(std::string_view word) {
  double value = 0;
  if (parse_whole(word, value) == std::errc{}) return value;
  const std::string plain = plain_spelling(word);
  const std::errc status = parse_whole(plain, value);
  if (status == std::errc::result_out_of_range) {
    return plain.find("e-") != std::string::npos ? 0 : std::numeric_limits<double>::infinity();
  }
  if (status != std::errc{}) return std::nullopt;
  return value;
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
  std::int64_t value = 0;
  if (parse_whole(word, value) == std::errc{}) return value;
  constexpr double exact_limit = 0x1p53;
  const std::optional<double> real = parse_number(word);
  if (!real || *real != std::floor(*real) || std::abs(*real) >= exact_limit) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lower;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string quoted = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    quoted += byte >= ' ' && byte <= '~' ? std::string(1, c) : fmt::format("\\x{:02X}", byte);
  }
  return quoted + (text.size() > longest ? "...'" : "'");
}

}  // namespace forcebench
