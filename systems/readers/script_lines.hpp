#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "systems/text/text_reader.hpp"

namespace forcebench {

// The commands of a LAMMPS script and of the files that it includes, with their variables. It
// computes, runs and writes nothing. Failures are InputErrors with the file and the line.
class ScriptLines {
 public:
  explicit ScriptLines(TextReader& script) : script_(script) {}

  // False after the last command.
  bool next();
  // Both as written, less the comment.
  std::string_view name() const;
  const std::string& text() const { return text_; }
  const std::string& source() const { return source_; }
  // Those after the name, without quotes and with variables replaced. Fails if a variable is not a
  // plain value.
  std::vector<std::string> arguments() const;
  bool has_plain_arguments() const;

  // Of the current `variable` command.
  void define_variable();
  // Its commands come next.
  void include(const std::string& path);
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  TextReader& reader() { return included_.empty() ? script_ : *included_.back(); }
  bool read_joined_line();
  // None if a variable has no plain value; `fault` then says which.
  std::optional<std::string> substituted(std::string& fault) const;

  TextReader& script_;
  std::vector<std::unique_ptr<TextReader>> included_;
  long lines_read_ = 0;
  mutable std::size_t bytes_made_ = 0;
  std::string text_, source_;
  std::map<std::string, std::optional<std::string>> variables_;  // None for a formula.
};

}  // namespace forcebench
