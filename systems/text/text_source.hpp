#pragma once

#include <memory>
#include <string>

namespace forcebench {

// The content of a file or pipe as UTF-8, block by block, whether or not it is compressed with gzip
// or encoded as UTF-16. Failures are InputErrors that name the path.
class TextSource {
 public:
  explicit TextSource(const std::string& path);
  ~TextSource();

  // Appends a block; false at the end of the file.
  bool append_to(std::string& text);

 private:
  class Bytes;
  enum class Encoding { unknown, utf8, utf16_little, utf16_big };

  Encoding detect_encoding(std::string_view start) const;
  void decode_utf16(std::string_view block, std::string& text);

  std::string path_;
  std::unique_ptr<Bytes> bytes_;
  Encoding encoding_ = Encoding::unknown;
  std::string block_;
  char32_t high_surrogate_ = 0;
};

}  // namespace forcebench
