#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "systems/text/text_source.hpp"

namespace forcebench {

using Words = std::vector<std::string_view>;
// The lines of the first few pages of a file, trimmed, less the blank ones.
using Opening = std::vector<std::string_view>;

// The one way into a text file: a line at a time, with any line ending, in little memory. Views
// last until the next line is read. Failures are InputErrors of the form "file:line: cause".
class TextReader {
 public:
  explicit TextReader(const std::string& path);

  // These two are false at the end of the file.
  bool next_line();
  bool next_nonblank_line();
  // Makes the next read give the current line again.
  void put_back_line() { put_back_ = true; }

  std::string_view line() const { return line_; }
  const Words& words();
  // From the current line on. Reads nothing, so it works on a pipe.
  Opening look_ahead() const;
  const std::string& path() const { return path_; }
  long line_number() const { return line_number_; }

  // `what` names the value in an error. A number is finite.
  double number(std::string_view word, std::string_view what) const;
  std::int64_t integer(std::string_view word, std::string_view what) const;

  std::string location(long line_number) const;
  std::string location() const { return location(line_number_); }
  [[noreturn]] void fail(std::string_view cause) const { fail_at(line_number_, cause); }
  [[noreturn]] void fail_at(long line_number, std::string_view cause) const;

 private:
  std::size_t find_line_end();

  std::string path_;
  TextSource source_;
  std::string buffer_;
  std::size_t next_ = 0;  // Where the next line starts in the buffer.
  std::string_view line_;
  Words words_;  // Empty until asked for.
  long line_number_ = 0;
  long blank_lines_ = 0;  // In a row.
  bool put_back_ = false;
};

// Moves to the next line that has words before its # comment, and returns those; none at the end.
Words next_uncommented_words(TextReader& reader);

std::string_view trimmed(std::string_view text);
void split_words(std::string_view text, Words& words);
// Those after the first #.
Words comment_words(std::string_view line);
std::string join_words(const Words& words);
// In any locale; takes +1.0, -.57 and 1.0D-3. NaN and infinity are returned as such.
std::optional<double> parse_number(std::string_view word);
// Also takes a whole number that is written as a real one.
std::optional<std::int64_t> parse_integer(std::string_view word);
std::string lower_case(std::string_view text);
// A short, printable quotation of a file's text, for a message.
std::string quote(std::string_view text);

}  // namespace forcebench
