#include "benchmarks/md/options.hpp"

#include <fmt/core.h>

#include "systems/error.hpp"

namespace forcebench {
namespace {

constexpr std::string_view default_case = "lj-fcc";

Precision parse_precision(std::string_view text) {
  for (const Precision precision : all_precisions) {
    if (name_of(precision) == text) return precision;
  }
  throw InputError(fmt::format("--precision: '{}' is not f64, mixed or f32", text));
}

int parse_rebuild(std::string_view text) {
  if (text == "auto") return 0;
  int every = 0;
  parse_value("--rebuild", text, every);
  if (every < 1) {
    throw InputError(fmt::format("--rebuild must be auto or at least 1, not {}", text));
  }
  return every;
}

void validate(const MdOptions& options) {
  options.system.validate();
  if (options.steps && *options.steps < 0) {
    throw InputError(fmt::format("--steps must be 0 or more, not {}", *options.steps));
  }
  if (options.dt && *options.dt <= 0) {
    throw InputError(fmt::format("--dt must be positive, not {}", *options.dt));
  }
  if (options.thermo_every < 0) {
    throw InputError(fmt::format("--thermo must be 0 or more, not {}", options.thermo_every));
  }
  options.system.refuse_as_output("--json", options.json_path);
  options.system.refuse_as_output("--dump-forces", options.dump_path);
  if (same_file(options.json_path, options.dump_path)) {
    throw InputError(fmt::format("--json and --dump-forces both name {}", options.json_path));
  }
}

}  // namespace

RunSettings MdOptions::settings(const RunSettings& own) const {
  return {.steps = steps.value_or(own.steps),
          .dt = dt.value_or(own.dt),
          .rebuild_every = rebuild_every.value_or(own.rebuild_every)};
}

const KernelInfo& MdOptions::choose_kernel(const System& loaded) const {
  if (kernel == "auto") return default_kernel(loaded, precision.value_or(Precision::f64));
  const KernelInfo& info = find_kernel(loaded, kernel);
  if (precision && *precision != info.precision) {
    throw InputError(
        fmt::format("--precision {} contradicts --kernel {}", name_of(*precision), kernel));
  }
  return info;
}

std::optional<MdOptions> parse_md_options(const Invocation& invocation) {
  MdOptions options;
  std::string precision;
  std::string rebuild;
  CommandLine cli(invocation.program,
                  fmt::format("Runs constant-energy molecular dynamics with one of the kernels. "
                              "The default case is {}.",
                              default_case));
  options.system.add_to(cli);
  cli.group("Kernel");
  cli.option("--kernel", "NAME|auto", options.kernel,
             "auto (default): the fastest exact kernel of the precision");
  cli.option("--precision", "f64|mixed|f32", precision, "Default: f64");
  cli.flag("--list-kernels", options.list_kernels,
           "Print the kernels that can run this system here, and exit");
  cli.flag("--no-check", options.no_check, "Do not compare the kernel with the reference first");
  cli.group("Run");
  cli.option("--steps", "N", options.steps, "Default: the system's own");
  cli.option("--dt", "T", options.dt, "The time step; default: the system's own");
  cli.option("--rebuild", "N|auto", rebuild,
             "Search every N steps, or whenever a pair could be missed");
  cli.group("Output");
  cli.option("--thermo", "N", options.thermo_every,
             "Thermodynamics every N steps (default 100; 0: first and last only)");
  cli.option("--json", "FILE", options.json_path, "Write the results as JSON");
  cli.option("--dump-forces", "FILE", options.dump_path,
             "Write the last step's forces as a LAMMPS dump");
  if (cli.parse(invocation.arguments) != CommandLine::Outcome::run) return std::nullopt;

  if (!precision.empty()) options.precision = parse_precision(precision);
  if (!rebuild.empty()) options.rebuild_every = parse_rebuild(rebuild);
  SystemSelection& selection = options.system.selection;
  if (selection.case_name.empty() && selection.input.empty() && potential_name(selection) == "lj") {
    selection.case_name = default_case;
  }
  validate(options);
  return options;
}

}  // namespace forcebench
