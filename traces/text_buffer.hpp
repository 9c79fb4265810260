#pragma once

#include <array>
#include <charconv>
#include <string>

#include "systems/writers/output_file.hpp"

namespace forcebench {

// Gathers millions of small pieces into few writes. Call flush() at the end.
class TextBuffer {
 public:
  explicit TextBuffer(OutputFile& file) : file_(file) {}

  TextBuffer& text(std::string_view piece) {
    text_ += piece;
    if (text_.size() >= 1 << 20) flush();
    return *this;
  }

  TextBuffer& number(std::size_t value, int base = 10) {
    std::array<char, 24> digits;
    return text({digits.data(), std::to_chars(digits.begin(), digits.end(), value, base).ptr});
  }

  void flush() {
    file_.write(text_);
    text_.clear();
  }

 private:
  OutputFile& file_;
  std::string text_;
};

}  // namespace forcebench
