// The fuzz targets with no fuzzer: each sample is read, and then cut and damaged at every place.

#include "tests/fuzz/targets.hpp"
#include "tests/systems/support.hpp"

namespace forcebench::fuzz {
namespace {

using FuzzSamples = WithFolder;

TEST_F(FuzzSamples, AreReadAndNoDamageIsWorseThanAnError) {
  constexpr std::array damage{"", "\n", " ", "-", "0", "1e308", "nan", "9999999999", "#", "\t"};
  std::filesystem::copy(FUZZ_SAMPLES, folder);
  int samples = 0;
  for (const auto& sample : std::filesystem::directory_iterator(FUZZ_SAMPLES)) {
    const std::string name = sample.path().filename();
    const std::string text = read(name);
    ASSERT_NO_THROW(read_file(path(name), 0)) << name;
    ++samples;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const std::string cut = text.substr(0, at);
      const std::string damaged = cut + damage[at % damage.size()] + text.substr(at + 1);
      ASSERT_NO_THROW(accepts(path(name), cut, 0)) << cut;
      ASSERT_NO_THROW(accepts(path(name), damaged, at)) << damaged;
    }
    write(name, text);
  }
  EXPECT_GT(samples, 0);
}

}  // namespace
}  // namespace forcebench::fuzz
