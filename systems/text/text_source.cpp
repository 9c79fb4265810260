#include "systems/text/text_source.hpp"

#include <fmt/format.h>
#ifdef FORCEBENCH_HAVE_ZLIB
#include <zlib.h>
#endif

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <system_error>
#include <utility>

#include "systems/core/error.hpp"

namespace forcebench {
namespace {

using namespace std::string_view_literals;

// Even, so that no UTF-16 unit straddles two blocks.
constexpr unsigned block_size = 1 << 16;

[[noreturn]] void cannot_read(const std::string& path, std::string_view cause) {
  throw InputError(fmt::format("{}: cannot read: {}", path, cause));
}

std::string system_cause() { return std::generic_category().message(errno); }

void append_utf8(char32_t code, std::string& text) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  int trailing = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  constexpr unsigned lead[] = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[trailing] | code >> (6 * trailing));
  while (trailing-- > 0) text += static_cast<char>(0x80 | (code >> (6 * trailing) & 0x3F));
}

// Other programs' binary files, by their first bytes.
std::string_view why_binary_is_unread(std::string_view start) {
  if (start.starts_with("\0\0\x07\xCB"sv) || start.starts_with("\0\0\x07\xC9"sv) ||
      start.starts_with("\0\0\x07\xE7"sv)) {
    return "it is a binary trajectory of GROMACS (.xtc or .trr); write a frame as text with "
           "`gmx trjconv -f FILE -s topol.tpr -dump 0 -o conf.gro`";
  }
  if (start.starts_with("\0\0\0"sv) && start.substr(0, 16).find("VERSION") != start.npos) {
    return "it is a binary run file of GROMACS (.tpr); write its atoms as text with `gmx editconf "
           "-f FILE -o conf.gro`, and give --input conf.gro --topology topol.top";
  }
  if (start.size() >= 8 && start.substr(4, 4) == "CORD" && (start[0] == 0 || start[3] == 0)) {
    return "it is a binary DCD trajectory; write a frame as PDB, XYZ or a LAMMPS dump, as VMD "
           "and MDAnalysis can";
  }
  if (start.starts_with("LammpS RestartT"))
    return "it is a binary restart file of LAMMPS; write it as text with `lmp -restart2data`";
  return {};
}

}  // namespace

// read() fills a whole block unless the file ends first.
#ifdef FORCEBENCH_HAVE_ZLIB
class TextSource::Bytes {
 public:
  // zlib passes an uncompressed file through as it is.
  explicit Bytes(const std::string& path) : file_(gzopen(path.c_str(), "rb"), gzclose) {
    if (!file_) cannot_read(path, system_cause());
  }

  std::size_t read(const std::string& path, char* block) {
    const int count = gzread(file_.get(), block, block_size);
    // Real files shrink a few times over, and a lattice some tens of times.
    constexpr std::int64_t most_growth = 200, free_bytes = 1 << 24;
    unpacked_ += count;
    if (gzdirect(file_.get()) == 0 && unpacked_ > free_bytes) {
      const std::int64_t packed = gzoffset(file_.get());
      if (packed > 0 && unpacked_ > most_growth * packed)
        cannot_read(path, "it unpacks to over 200 times its size; unpack it first if it is real");
    }
    if (count > 0) return count;
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (status == Z_ERRNO) cannot_read(path, system_cause());
    if (status != Z_OK) cannot_read(path, "the gzip data is damaged or cut short");
    return 0;
  }

 private:
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  std::int64_t unpacked_ = 0;
};
#else
class TextSource::Bytes {
 public:
  explicit Bytes(const std::string& path) : file_(std::fopen(path.c_str(), "rb"), std::fclose) {
    if (!file_) cannot_read(path, system_cause());
  }

  std::size_t read(const std::string& path, char* block) {
    const std::size_t count = std::fread(block, 1, block_size, file_.get());
    if (std::ferror(file_.get()) != 0) cannot_read(path, system_cause());
    return count;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};
#endif

TextSource::TextSource(const std::string& path)
    : path_(path), bytes_(std::make_unique<Bytes>(path)), block_(block_size, '\0') {}

TextSource::~TextSource() = default;

bool TextSource::append_to(std::string& text) {
  const std::string_view block(block_.data(), bytes_->read(path_, block_.data()));
  if (block.empty()) return false;
  if (encoding_ == Encoding::unknown) encoding_ = detect_encoding(block);
  if (encoding_ == Encoding::utf8) {
    text += block;
  } else {
    decode_utf16(block, text);
  }
  return true;
}

TextSource::Encoding TextSource::detect_encoding(std::string_view start) const {
  constexpr std::pair<std::string_view, std::string_view> unreadable[] = {
#ifdef FORCEBENCH_HAVE_ZLIB
      {"\x1F\x8B", "it is compressed twice; unpack it with gunzip"},
#else
      {"\x1F\x8B", "this build lacks zlib; unpack it with gunzip, or install zlib and rebuild"},
#endif
      {"\x28\xB5\x2F\xFD", "it is compressed with zstd; unpack it first"},
      {"\xFD\x37\x7A\x58\x5A", "it is compressed with xz; unpack it first"},
      {"BZh9", "it is compressed with bzip2; unpack it first"},
      {"PK\x03\x04", "it is a zip archive; unpack it first"},
      {"\xFF\xFE\0\0"sv, "it is UTF-32; save it as UTF-8"},
      {"\0\0\xFE\xFF"sv, "it is UTF-32; save it as UTF-8"},
  };
  for (const auto& [magic, cause] : unreadable) {
    if (start.starts_with(magic)) cannot_read(path_, cause);
  }
  if (const std::string_view cause = why_binary_is_unread(start); !cause.empty())
    cannot_read(path_, cause);
  if (start.starts_with("\xFF\xFE")) return Encoding::utf16_little;
  if (start.starts_with("\xFE\xFF")) return Encoding::utf16_big;
  // With no mark, UTF-16 shows in the zero halves of its ASCII characters.
  if (start.size() >= 4) {
    if (start[0] != 0 && start[1] == 0 && start[3] == 0) return Encoding::utf16_little;
    if (start[0] == 0 && start[1] != 0 && start[2] == 0) return Encoding::utf16_big;
  }
  return Encoding::utf8;
}

void TextSource::decode_utf16(std::string_view block, std::string& text) {
  if (block.size() % 2 != 0) cannot_read(path_, "it is binary, or UTF-16 that is cut short");
  const std::size_t low_byte = encoding_ == Encoding::utf16_little ? 0 : 1;
  for (std::size_t at = 0; at < block.size(); at += 2) {
    const char32_t unit = static_cast<unsigned char>(block[at + low_byte]) |
                          static_cast<unsigned char>(block[at + 1 - low_byte]) << 8;
    const char32_t high = std::exchange(high_surrogate_, 0);
    if (unit >= 0xD800 && unit < 0xDC00) {
      high_surrogate_ = unit;
    } else if (high != 0 && unit >= 0xDC00 && unit < 0xE000) {
      append_utf8(0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00), text);
    } else {
      append_utf8(unit, text);
    }
  }
}

}  // namespace forcebench
