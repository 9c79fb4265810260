#include "traces/trace.hpp"

#include <bit>
#include <list>

#include "systems/core/error.hpp"
#include "systems/core/random.hpp"
#include "tests/benchmarks/program_test.hpp"
#include "traces/summary.hpp"

namespace forcebench {
namespace {

class Traces : public ProgramTest {
 protected:
  static inline const std::string sample =
      "N: 3 7 5\nA: 0\nI: 1 2 3 9 \nI: 2 \nA: 1\nA: 2\nI: 0 1 \n";

  std::string refusal_of(const std::string& text) const {
    write("t.out", text);
    try {
      read_trace(path("t.out"));
    } catch (const InputError& error) {
      return std::string(error.what()).substr(path("").size());
    }
    return "";
  }
};

TEST_F(Traces, AreReadPastDistancesAndWrittenBack) {
  write("t.out",
        "N: 3 7 100\r\nA: 0\r\nI: 1 2 3 9 \r\nI: 2\r\nD: 1 1 6 \r\n\r\nA: 1\nA: 2\nI: 0 1 \n");
  const IndexRows trace = read_trace(path("t.out"));
  EXPECT_EQ(trace.width, 4U);
  EXPECT_EQ(trace.indices, (std::vector<std::uint32_t>{1, 2, 3, 9, 2, 0, 1}));
  OutputFile file(path("copy.out"));
  write_trace(file, trace);
  file.commit();
  EXPECT_EQ(read("copy.out"), sample);
}

TEST_F(Traces, RowsOfOneAtomAreJoined) {
  OutputFile file(path("t.out"));
  write_trace(file, {3, 0, 2, {{2, 2}, {0, 2}, {2, 2}}, {0, 1, 1, 2, 1, 0}});
  file.commit();
  EXPECT_EQ(read("t.out"), "N: 3 0 4\nA: 0\nI: 1 2 \nA: 1\nA: 2\nI: 0 1 \nI: 1 0 \n");
}

TEST_F(Traces, AreRefusedWithTheirLine) {
  for (const auto& [text, start] : std::vector<std::pair<std::string, std::string>>{
           {"", "t.out:1: the trace is empty"},
           {"A: 0\n", "t.out:1: a trace starts with"},
           {"N: 1 -1 5\n", "t.out:1: nghost is -1"},
           {"N: 9999999999 0 5\n", "t.out:1: nlocal is"},
           {"N: 2 0 5\nI: 1 \n", "t.out:2: an I: line comes before"},
           {"N: 2 0 5\nA: 1\n", "t.out:2: atom 1 comes where atom 0 should"},
           {"N: 1 0 5\nA: 0\nA: 1\n", "t.out:3: the atom is 1, out of the range 0 to 0"},
           {"N: 1 2 5\nA: 0\nI: 1 3 \n", "t.out:3: an index is 3, out of the range 0 to 2"},
           {"N: 1 2 5\nA: 0\nI: -1 \n", "t.out:3: an index is -1"},
           {"N: 1 2 5\nA: 0\nI: 1x \n", "t.out:3: an index is '1x'"},
           {"N: 1 2 1\nA: 0\nI: 1 2 \n", "t.out:3: atom 0 has more neighbours"},
           {"N: 1 2 5\nA: 0\nN: 1 2 5\n", "t.out:3: the line starts with 'N:'"},
           {"N: 2 0 5\nA: 0\nI: 1 \n", "t.out:3: the trace is cut short"}}) {
    EXPECT_TRUE(refusal_of(text).starts_with(start)) << refusal_of(text);
  }
  // The format has no mark for its end, so a cut between the last atom's lines cannot show.
  const std::size_t unseen = sample.rfind("I:");
  for (std::size_t size = 0; size < sample.size(); ++size)
    EXPECT_EQ(refusal_of(sample.substr(0, size)).empty(), size == unseen) << size;
}

TEST(TraceSummary, ReuseDistancesAreThoseOfAPlainStack) {
  IndexRows trace{50, 0, 1, {{0, 2000}}, {}};
  Random random(5);
  std::list<std::uint32_t> stack;
  std::vector<std::size_t> expected(7);
  for (int k = 0; k < 2000; ++k) {
    const std::uint32_t atom = trace.indices.emplace_back(50 * random.uniform());
    if (const auto found = std::ranges::find(stack, atom); found != stack.end()) {
      ++expected[std::bit_width(static_cast<unsigned>(std::distance(stack.begin(), found)))];
      stack.erase(found);
    }
    stack.push_front(atom);
  }
  EXPECT_EQ(reuse_distances(trace, {Arrangement::aos4, 50, 8}, 32), expected);
}

TEST_F(Traces, TheToolSummarisesAndExports) {
  write("t.out", sample);
  const Outcome outcome = run(
      FORCEBENCH_TRACE, "t.out --line-bytes 64 --json s.json --spatter p.json --addresses a.din");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const nlohmann::json summary = read_json("s.json");
  EXPECT_EQ(summary.at("gathers"), 3);
  // Lines 0, 1 and 3; 0 and 1; 0. Atom 2 lies across the first two.
  EXPECT_EQ(summary.at("cache_lines_touched"), 6);
  EXPECT_EQ(summary.at("cache_lines_split"), 2);
  EXPECT_EQ(summary.at("strides").at(0), (nlohmann::json{{"stride", 1}, {"count", 3}}));
  EXPECT_EQ(occurrences(outcome.out, "2.00 per gather"), 1);

  const nlohmann::json spatter = read_json("p.json").at(0);
  EXPECT_EQ(spatter.at("kernel"), "Gather");
  EXPECT_EQ(spatter.at("pattern"),
            (nlohmann::json{3, 6, 9, 27, 4, 7, 10, 28, 5, 8, 11, 29, 6, 7, 8, 0, 3, 1, 4, 2, 5}));
  const std::string addresses = read("a.din");
  EXPECT_TRUE(
      addresses.starts_with("0 1000\n0 1008\n0 1010\n0 3000\n0 3004\n0 3008\n0 300c\n0 1018\n"));
  EXPECT_TRUE(addresses.ends_with("0 2040\n1 2040\n"));
  EXPECT_EQ(occurrences(addresses, "\n"), 2 * 9 + 7 * 4);

  for (const char* arguments : {"t.out --write t.out", "t.out --json x --spatter x", "",
                                "t.out --layout aos8", "t.out --width 0", "absent.out --json x"})
    EXPECT_EQ(run(FORCEBENCH_TRACE, arguments).status, 2) << arguments;
  EXPECT_EQ(read("t.out"), sample);
  EXPECT_EQ(file_count(), 4);
}

TEST_F(Traces, MdWritesOneAtEachRebuild) {
  const std::string verlet =
      "verlet/lj/layout:aos4/list:full/swp:0/recip:divide/isa:scalar/prec:f64";
  ASSERT_EQ(
      run(FORCEBENCH_MD, "--cells 4 --steps 5 --rebuild 2 --trace v --kernel " + verlet).status, 0);
  EXPECT_EQ(file_count(), 3);
  EXPECT_EQ(read_trace(path("v_0.out")).indices.size(), 256U * 78);
  EXPECT_EQ(read_trace(path("v_4.out")).local_count, 256U);

  ASSERT_EQ(run(FORCEBENCH_MD,
                "--cells 4 --steps 0 --trace c --kernel "
                "cluster/lj/tile:1x1/recip:exact/isa:scalar/prec:f64")
                .status,
            0);
  EXPECT_GE(read_trace(path("c_0.out")).indices.size(), 256U * 39);
  for (const std::string name : {"si", "cu"}) {
    ASSERT_EQ(run(FORCEBENCH_MD, "--cells 4 --steps 0 --trace m --case " + name).status, 0);
    EXPECT_GE(read_trace(path("m_0.out")).indices.size(), 256U * 8) << name;
  }
  EXPECT_EQ(run(FORCEBENCH_MD, "--cells 4 --trace absent/v").status, 2);
  EXPECT_EQ(run(FORCEBENCH_MD, "--cells 4 --trace v --json v_0.out").status, 2);
}

}  // namespace
}  // namespace forcebench
