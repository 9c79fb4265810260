#include "benchmarks/harness/workload.hpp"
#include "tests/benchmarks/program_test.hpp"

namespace forcebench {
namespace {

using nlohmann::json;

class Harness : public ProgramTest {
 protected:
  static inline const std::string quick = "--case lj-fcc --cells 3 --benchmark_min_time=0.001 ";

  Outcome rigged(const std::string& arguments, const std::string& environment = "") const {
    return run(RIGGED, arguments, "FORCEBENCH_SKIP_ISAS=avx512 " + environment);
  }
};

TEST_F(Harness, WrongKernelGetsNoTimeAndTheOthersStillRun) {
  // The wrong kernel would pass on a perfect lattice, where every force is zero.
  const Outcome outcome = rigged(quick + "--case lj-liquid --benchmark_out=out.json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "failed check: rigged/lj/role:wrong"), 1);
  const json rows = read_json("out.json").at("benchmarks");
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[0].at("name"), "rigged/lj/role:wrong/isa:scalar/prec:f64/case:lj-liquid");
  EXPECT_EQ(rows[0].at("error_occurred"), true);
  EXPECT_FALSE(rows[0].contains("real_time"));
  EXPECT_FALSE(rows[0].contains("cpu_time"));
  for (const json& row : {rows[1], rows[2]}) {
    EXPECT_GT(row.at("real_time"), 0);
    EXPECT_EQ(row.at("time_unit"), "ms");
    EXPECT_EQ(row.at("atoms"), 108);
    EXPECT_GE(row.at("computed_pairs"), row.at("useful_pairs"));
    EXPECT_LT(row.at("force_error"), 1e-11);
  }
}

TEST_F(Harness, ImpossibleRowsFail) {
  const Outcome outcome =
      rigged("--case lj-liquid --cells 6 --benchmark_min_time=0.001 --benchmark_format=json",
             "RIGGED_CHEATS=1");
  EXPECT_EQ(outcome.status, 1);
  const json rows = json::parse(outcome.out).at("benchmarks");
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_EQ(occurrences(rows[0].at("error_message"), "GFLOP/s on a core whose peak is"), 1);
  EXPECT_EQ(occurrences(rows[1].at("error_message"), "after being timed: the force on atom 1"), 1);
  EXPECT_EQ(occurrences(rows[2].at("error_message"), "impossible: it computes 0 pairs"), 1);
  EXPECT_GT(rows[3].at("real_time"), 0);
}

TEST_F(Harness, WarnsOfASystemWithNoPairInRange) {
  const Outcome outcome = rigged(quick + "--case lj-fcc --cutoff 0.5 --benchmark_filter=right");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(occurrences(outcome.err, "warning: no two atoms of lj-fcc are within the cutoff"), 1);
}

TEST_F(Harness, ServesTurnsOfKernelsThatStayLoaded) {
  const auto name = [](const std::string& role) {
    return " rigged/lj/role:" + role + "/isa:scalar/prec:f64/case:lj-liquid\n";
  };
  write("requests", "load" + name("right1") + "load" + name("right2") + "load" + name("wrong") +
                        "time 1 3" + name("right1") + "count 0 2" + name("right2") + "drop" +
                        name("right1") + "load" + name("right2") + "time 0 1" + name("wrong"));
  const Outcome outcome = rigged("--case lj-liquid --cells 3 --serve 0 <requests");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "<made, 1 alive"), 2);
  EXPECT_EQ(occurrences(outcome.err, "<made, 2 alive"), 1);
  EXPECT_EQ(occurrences(outcome.err, "<checked>"), 2);

  std::vector<json> answers;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) answers.push_back(json::parse(line));
  ASSERT_EQ(answers.size(), 9U);
  EXPECT_TRUE(answers[0].at("context").contains("caches"));
  for (const int refused : {3, 8}) {
    EXPECT_TRUE(answers[refused].contains("error"));
    EXPECT_FALSE(answers[refused].contains("seconds"));
  }
  EXPECT_GT(answers[4].at("seconds"), 0);
  EXPECT_FALSE(answers[4].contains("figures"));
  const json& figures = answers[5].at("figures");
  EXPECT_EQ(figures.at("atoms"), json::array({108, 0}));
  const int power = answers[0].at("context").at("cycle_source") == "estimated" ? 1 : 0;
  EXPECT_EQ(figures.at("cycles").at(1), power);
  EXPECT_EQ(figures.at("pairs_per_kcycle").at(1), -power);
}

TEST_F(Harness, RefusesARequestThatItCannotFollow) {
  for (const char* request : {"load nothing", "time 1", "dance"}) {
    write("requests", request);
    const Outcome outcome = rigged("--serve 0 <requests");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(occurrences(outcome.err, request), 1);
  }
}

TEST_F(Harness, CountsCyclesPerEvaluation) {
  const Outcome outcome =
      rigged(quick + "--benchmark_filter=right1 --benchmark_min_time=0.02 --benchmark_format=json");
  const json result = json::parse(outcome.out);
  const json& row = result.at("benchmarks").at(0);
  const double cycles = row.at("cycles");
  // The core's clock is between 0.1 and 10 GHz.
  EXPECT_GT(cycles, 1e5 * row.at("cpu_time").get<double>());
  EXPECT_LT(cycles, 1e7 * row.at("real_time").get<double>());
  const double useful = row.at("useful_pairs");
  const double computed = row.at("computed_pairs");
  EXPECT_NEAR(row.at("effective_pair_ratio"), useful / computed, 1e-12);
  EXPECT_NEAR(row.at("pairs_per_kcycle"), 1000 * computed / cycles, 1e-9);
  EXPECT_NEAR(row.at("effective_pairs_per_kcycle"), 1000 * useful / cycles, 1e-9);
  if (result.at("context").at("cycle_source") == "estimated") {
    EXPECT_FALSE(row.contains("ipc"));
  }
}

TEST_F(Harness, EveryFormatSurvivesAnErrorInItsFirstRow) {
  const Outcome outcome = rigged(quick +
                                 "--case lj-liquid --benchmark_repetitions=2 "
                                 "--benchmark_format=json --benchmark_out=out.csv "
                                 "--benchmark_out_format=csv");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_FALSE(json::parse(outcome.out).at("benchmarks").at(0).contains("real_time"));
  EXPECT_EQ(occurrences(read("out.csv"), "useful_pairs"), 1);
  EXPECT_EQ(occurrences(read("out.csv"), "role:right2/isa:scalar/prec:f64/case:lj-liquid\""), 2);
}

TEST_F(Harness, SetsUpAndChecksOnceOnOneCpuAndHoldsOneKernel) {
  const std::string repeated = quick + "--benchmark_filter=right --benchmark_repetitions=5 ";
  const Outcome in_order = rigged(repeated);
  EXPECT_EQ(in_order.status, 0);
  EXPECT_EQ(occurrences(in_order.err, "<made"), 2);
  EXPECT_EQ(occurrences(in_order.err, "<checked>"), 2);

  const Outcome mixed =
      rigged(repeated + "--benchmark_enable_random_interleaving --benchmark_format=json");
  EXPECT_EQ(occurrences(mixed.err, "<checked>"), 2);
  EXPECT_EQ(occurrences(mixed.err, "<made"), occurrences(mixed.err, "<made, 1 alive, on 1 CPU>"));
  EXPECT_EQ(occurrences(mixed.out, "\"run_type\": \"iteration\""), 10);
  EXPECT_EQ(occurrences(mixed.out, "\"aggregate_name\": \"median\""), 2);
  EXPECT_EQ(json::parse(mixed.out).at("benchmarks").at(0).at("useful_pairs"), 108 * 27);
}

TEST_F(Harness, SkipsAnUnsupportedIsaWithOneMessage) {
  const Outcome outcome = rigged(quick + "--benchmark_filter=-wrong");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(occurrences(outcome.err, "skipping the kernels for avx512"), 1);
  EXPECT_EQ(occurrences(outcome.out, "fatal"), 0);
}

TEST_F(Harness, TimesEachSearchOnceWithItsPreferredKernel) {
  const Outcome outcome =
      rigged(quick + "--case lj-liquid --benchmark_format=json", "RIGGED_SEARCH=1");
  EXPECT_EQ(outcome.status, 0);
  const json rows = json::parse(outcome.out).at("benchmarks");
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_EQ(rows[0].at("name"),
            "search/lj/family:rigged/list:a/isa:scalar/prec:f64/case:lj-liquid");
  EXPECT_EQ(occurrences(outcome.err, "<checked>"), 2);
}

TEST_F(Harness, ListsWithoutLoadingOrWriting) {
  const Outcome outcome = rigged(
      "--input absent.dump --benchmark_list_tests --benchmark_filter=right1 --benchmark_out=o");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "rigged/lj/role:right1/isa:scalar/prec:f64/case:absent.dump\n");
  EXPECT_EQ(file_count(), 0);
  EXPECT_EQ(occurrences(rigged("--benchmark_list_tests").out, "/case:lj-liquid\n"), 3);
}

TEST_F(Harness, BadInputIsRefusedBeforeTimingAndLosesNothing) {
  write("out.json", "earlier results");
  const std::string usual = quick + "--benchmark_out=out.json ";
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--bogus", "--bogus"},
           {"--benchmark_bogus=1", "--benchmark_bogus"},
           {"--benchmark_filter=nothing", "nothing"},
           {"'--benchmark_filter=('", "--benchmark_filter"},
           {"--benchmark_format=xml", "'xml'"},
           {"--benchmark_out_format=xml", "'xml'"},
           {"--benchmark_time_unit=h", "'h'"},
           {"--benchmark_repetitions=-1", "'-1'"},
           {"--benchmark_min_time=nan", "'nan'"},
           {"--benchmark_list_tests=maybe", "'maybe'"},
           {"--benchmark_out=absent/out.json", "absent/out.json"},
           {"--threads 5000", "limit of 1024"},
           {"--pin everywhere", "cores, smt, none"},
           {"--cutoff 2.5x", "'2.5x'"},
           {"--cutoff -1", "--cutoff"},
           {"--cells 3,,3", "--cells"},
           {"--case bogus", "bogus"}}) {
    const Outcome outcome = rigged(usual + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_GT(occurrences(outcome.err, cause), 0) << outcome.err;
    EXPECT_EQ(outcome.out, "") << arguments;
  }
  EXPECT_EQ(rigged("--input out.json --benchmark_out=./out.json").status, 2);
  EXPECT_EQ(rigged("--input absent.dump", "BENCHMARK_OUT=out.json").status, 2);
  EXPECT_EQ(read("out.json"), "earlier results");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Harness, UsersTextGivesValidJson) {
  write("a \"b\\\xff\x01.dump", dimer_dump);
  const Outcome outcome = rigged(
      "--input a*.dump --benchmark_filter=right1 --benchmark_min_time=0.001 "
      "--benchmark_repetitions=2 --benchmark_out=out.json '--benchmark_context=note=\"\xff\x01'");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const json result = read_json("out.json");
  EXPECT_EQ(result.at("benchmarks").at(0).at("useful_pairs"), 1);
  EXPECT_EQ(result.at("context").at("note"), "\"\uFFFD ");
  EXPECT_TRUE(result.at("context").at("schema_version").is_number_integer());
  EXPECT_TRUE(result.at("context").contains("caches"));
}

TEST(Workload, GivesWaterOnlyTheOptionsMeantForIt) {
  SystemSelection given;
  EXPECT_EQ(selection_for(given, "ewald-table").value_or(given).words["--coulomb"].at(0),
            "ewald-table");
  given.cells = {20};
  EXPECT_TRUE(selection_for(given, "lj"));
  EXPECT_FALSE(selection_for(given, "rf"));
  given.words["--coulomb"] = {"rf"};
  EXPECT_FALSE(selection_for(given, "lj"));
  EXPECT_FALSE(selection_for(given, "ewald"));
  EXPECT_EQ(selection_for(given, "rf").value_or(given).case_name, "water");
}

TEST_F(Harness, DescribesItself) {
  const json description = json::parse(rigged("--describe --input absent.dump").out);
  EXPECT_EQ(description.at("context").at("schema_version"), 1);
  const std::string cycle_source = description.at("context").at("cycle_source");
  EXPECT_TRUE(cycle_source == "perf_event" || cycle_source == "estimated") << cycle_source;
  for (const json& value : description.at("context")) EXPECT_NE(value, "");
  for (const json& isa : description.at("isas")) {
    EXPECT_FALSE(isa.at("name") == "avx512" && isa.at("supported"));
  }
  EXPECT_TRUE(description.at("features").at("zlib").is_boolean());
  EXPECT_EQ(description.at("cases").at(0).at("potential"), "lj");

  const Outcome help = rigged("--help");
  EXPECT_EQ(help.status, 0);
  EXPECT_GT(occurrences(help.out, "--cutoff"), 0);
  EXPECT_GT(occurrences(help.out, "--benchmark_filter"), 0);
  const std::string version = description.at("context").at("version");
  EXPECT_EQ(rigged("--version").out, "rigged " + version + "\n");
}

TEST_F(Harness, RealProgramsPassTheirChecks) {
  for (const char* program : {FORCEBENCH_CLUSTER, FORCEBENCH_SEARCH}) {
    const Outcome outcome = run(program, quick + "--case lj-liquid --benchmark_format=json");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_GT(json::parse(outcome.out).at("benchmarks").size(), 2U);
  }
}

}  // namespace
}  // namespace forcebench
