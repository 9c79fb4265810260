#include "benchmarks/md/run.hpp"
#include "tests/benchmarks/program_test.hpp"
#include "tests/dynamics/relay_kernel.hpp"

namespace forcebench {
namespace {

using nlohmann::json;

class Md : public ProgramTest {
 protected:
  Outcome md(const std::string& arguments) const { return run(FORCEBENCH_MD, arguments); }
};

TEST_F(Md, WritesTheRunAsJson) {
  const Outcome outcome = md("--cells 3 --steps 25 --thermo 10 --dt 0.004 --json out.json");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(occurrences(outcome.out + outcome.err, "\r"), 0);
  const json result = read_json("out.json");
  EXPECT_EQ(result.at("schema_version"), 1);
  EXPECT_EQ(result.at("kernel"), default_lj_kernel().name());
  EXPECT_EQ(result.at("case"), "lj-fcc");
  EXPECT_EQ(result.at("atoms"), 108);
  EXPECT_EQ(result.at("steps"), 25);
  EXPECT_EQ(result.at("dt"), 0.004);
  EXPECT_EQ(result.at("rebuilds"), 1);
  EXPECT_LT(result.at("force_error"), 1e-9);
  EXPECT_GT(result.at("seconds").at("total"), result.at("seconds").at("force"));
  ASSERT_EQ(result.at("thermo").size(), 4U);
  EXPECT_NEAR(result.at("thermo")[0].at("temperature"), 1.44, 1e-12);
  EXPECT_EQ(result.at("thermo")[3].at("step"), 25);
}

TEST_F(Md, DumpsForcesUnderTheInputsIds) {
  write("dimer.dump", dimer_dump);
  ASSERT_EQ(md("--input dimer.dump --steps 0 --no-check --json o.json --dump-forces f").status, 0);
  const std::string dump = read("f");
  std::istringstream rows(dump.substr(dump.find("fz\n") + 3));
  for (const auto& [expected_id, expected_force] : {std::pair(3, 24), std::pair(7, -24)}) {
    int id = 0;
    Vec3 force;
    rows >> id >> force.x >> force.y >> force.z;
    EXPECT_EQ(id, expected_id);
    EXPECT_NEAR(force.x, expected_force, 1e-12);
  }
  const json result = read_json("o.json");
  EXPECT_FALSE(result.contains("force_error"));
  ASSERT_EQ(result.at("thermo").size(), 1U);
  EXPECT_NEAR(result.at("thermo")[0].at("virial"), 24, 1e-12);
  EXPECT_NEAR(result.at("thermo")[0].at("pressure"), 0.008, 1e-15);
}

TEST_F(Md, RunsAKernelFromItsOwnList) {
  const std::string names = md("--cells 3 --precision f32 --list-kernels").out;
  EXPECT_EQ(occurrences(names, "\n"), occurrences(names, "/prec:f32\n"));
  const std::string name = names.substr(0, names.find('\n'));
  ASSERT_EQ(md("--cells 3 --steps 2 --json out.json --kernel " + name).status, 0);
  EXPECT_EQ(read_json("out.json").at("kernel"), name);
  const Outcome contradiction = md("--cells 3 --precision f64 --kernel " + name);
  EXPECT_EQ(contradiction.status, 2);
  EXPECT_EQ(occurrences(contradiction.err, "contradicts"), 1);
}

TEST_F(Md, BlowUpGivesStatusOneAndKeepsOldFiles) {
  write("dimer.dump", dimer_dump);
  write("out.json", "earlier results");
  const Outcome outcome = md("--input dimer.dump --dt 1 --json out.json --dump-forces f");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "blew up at step 1: atom "), 1);
  EXPECT_EQ(read("out.json"), "earlier results");
  EXPECT_EQ(file_count(), 2);
}

TEST_F(Md, WrongKernelIsNotRun) {
  write("dimer.dump", dimer_dump);
  MdOptions options;
  options.system.selection.input = path("dimer.dump");
  options.json_path = path("out.json");
  const System system = load_system(options.system.selection);
  EXPECT_THROW(run_md(options, system, relayed_kernel<WrongKernel>()), std::runtime_error);
  EXPECT_EQ(file_count(), 1);
  options.no_check = true;
  run_md(options, system, relayed_kernel<WrongKernel>());
  EXPECT_EQ(file_count(), 2);
}

TEST_F(Md, BadInputIsRefusedBeforeTheRun) {
  write("dimer.dump", dimer_dump);
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--steps -1", "--steps"},
           {"--steps 1.5", "'1.5'"},
           {"--steps 99999999999999999999", "out of range"},
           {"--dt 0", "--dt"},
           {"--dt inf", "'inf'"},
           {"--rebuild 0", "--rebuild"},
           {"--thermo -1", "--thermo"},
           {"--precision f16", "'f16'"},
           {"--kernel bogus", "bogus"},
           {"--threads 0", "--threads"},
           {"--json ''", "--json"},
           {"--json absent/out.json", "absent/out.json"},
           {"--json out --dump-forces ./out", "both name"},
           {"--dump-forces ./dimer.dump", "would replace an input file"},
           {"stray", "stray"}}) {
    const Outcome outcome = md("--input dimer.dump " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_GT(occurrences(outcome.err, cause), 0) << outcome.err;
    EXPECT_EQ(outcome.out, "") << arguments;
  }
  EXPECT_EQ(read("dimer.dump"), dimer_dump);
  EXPECT_EQ(file_count(), 1);
}

}  // namespace
}  // namespace forcebench
