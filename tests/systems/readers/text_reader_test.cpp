#include "systems/text/text_reader.hpp"

#ifdef FORCEBENCH_HAVE_ZLIB
#include <zlib.h>
#endif

#include "tests/systems/support.hpp"

namespace forcebench {
namespace {

using Lines = std::vector<std::string>;

class Text : public WithFolder {
 protected:
  Lines lines_of(const std::string& content) {
    TextReader reader(write("text", content));
    Lines lines;
    while (reader.next_line()) lines.emplace_back(reader.line());
    return lines;
  }
  std::string error_of(const std::string& content) {
    return error_from([&] { lines_of(content); });
  }
};

std::string utf16(std::u16string_view text, bool little_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(little_endian ? unit : unit >> 8);
    bytes += static_cast<char>(little_endian ? unit >> 8 : unit);
  }
  return bytes;
}

TEST_F(Text, TakesEveryLineEnding) {
  for (const char* text :
       {"a\n\nz\n", "a\r\n\r\nz\r\n", "a\r\rz\r", "a\n\r\nz", "\xEF\xBB\xBF\x61\n\nz"}) {
    EXPECT_EQ(lines_of(text), (Lines{"a", "", "z"}));
  }
  EXPECT_EQ(lines_of(""), Lines{});
}

TEST_F(Text, JoinsLinesAndEndingsAcrossBlocks) {
  for (std::size_t length = 65533; length <= 65537; ++length) {
    const std::string first(length, 'x');
    EXPECT_TRUE(lines_of(first + "\r\nz") == (Lines{first, "z"})) << length;
  }
}

TEST_F(Text, DecodesUtf16WithOrWithoutAMark) {
  for (const bool little : {true, false}) {
    EXPECT_EQ(lines_of(utf16(u"\uFEFFab\r\né€\U0001F600", little)), (Lines{"ab", "é€\U0001F600"}));
    EXPECT_EQ(lines_of(utf16(u"1\nz\n", little)), (Lines{"1", "z"}));
  }
}

TEST_F(Text, SplitsAtAnyBlank) {
  Words words;
  split_words(" a\tb\u00A0é  ", words);
  EXPECT_EQ(words, (Words{"a", "b", "é"}));
}

TEST_F(Text, RefusesWhatIsNotText) {
  EXPECT_TRUE(contains(error_of(std::string("line\nx\0y\n", 9)), "text:2: a zero byte"));
  EXPECT_TRUE(contains(error_of(std::string(2 << 20, 'x')), "text:1: the line is longer"));
  EXPECT_TRUE(contains(error_of("\x28\xB5\x2F\xFD..."), "zstd"));
  EXPECT_TRUE(contains(error_from([&] { TextReader(path("none")).next_line(); }), "none: cannot"));
  EXPECT_TRUE(contains(error_from([&] { TextReader(folder).next_line(); }), "cannot read"));
}

#ifdef FORCEBENCH_HAVE_ZLIB
TEST_F(Text, UnpacksGzipAndNoticesDamage) {
  gzFile file = gzopen(path("packed").c_str(), "wb");
  gzputs(file, "first line\r\nsecond line\r\n");
  gzclose(file);
  std::string packed = read("packed");
  EXPECT_EQ(lines_of(packed), (Lines{"first line", "second line"}));
  EXPECT_TRUE(contains(error_of(packed.substr(0, packed.size() - 12)), "cut short"));
  packed[packed.size() - 6] ^= 1;
  EXPECT_TRUE(contains(error_of(packed), "damaged"));
}
#else
TEST_F(Text, SaysThatGzipNeedsZlib) { EXPECT_TRUE(contains(error_of("\x1F\x8B\x08"), "zlib")); }
#endif

TEST(Numbers, TakeEverySpelling) {
  EXPECT_EQ(parse_number("+1.0"), 1.0);
  EXPECT_EQ(parse_number("-.57"), -0.57);
  EXPECT_EQ(parse_number("1.0D-3"), 1e-3);
  EXPECT_EQ(parse_number("2.d+2"), 200.0);
  EXPECT_EQ(parse_number("\u22121.5"), -1.5);
  EXPECT_EQ(parse_number("1e-999"), 0.0);
  EXPECT_EQ(parse_integer("+7"), 7);
  EXPECT_EQ(parse_integer("1.2e+01"), 12);
  EXPECT_EQ(parse_integer("9007199254740993"), 9007199254740993);
}

TEST(Numbers, RefuseTheRest) {
  for (const char* word : {"", "0.05.44", "1,5", "+-1", "++1", "1e", "0x10", "1.0f", ".", "-"}) {
    EXPECT_EQ(parse_number(word), std::nullopt) << word;
  }
  for (const char* word : {"1.5", "nan", "inf", "99999999999999999999"}) {
    EXPECT_EQ(parse_integer(word), std::nullopt) << word;
  }
}

}  // namespace
}  // namespace forcebench
