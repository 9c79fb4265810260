#include "benchmarks/md/run.hpp"

#include <fmt/core.h>

#include "benchmarks/md/console.hpp"
#include "benchmarks/md/result_json.hpp"
#include "dynamics/pending_steps.hpp"
#include "kernels/check.hpp"
#include "systems/dump_writer.hpp"
#include "systems/output_file.hpp"

namespace forcebench {
namespace {

std::unique_ptr<OutputFile> open_if_named(const std::string& path) {
  return path.empty() ? nullptr : std::make_unique<OutputFile>(path);
}

double checked_force_error(const KernelInfo& info, Kernel& kernel, const System& system) {
  const CheckResult check = check_kernel(info, kernel, system, compute_reference(system));
  if (!check.passed()) {
    throw std::runtime_error(fmt::format("failed check: {}: {}", info.name(), check.failure));
  }
  return check.force_error;
}

RunResult run_on_console(Simulation& simulation, long steps, long thermo_every) {
  ProgressBar progress(steps);
  const auto on_thermo = [&](const Thermo& row) {
    progress.erase();
    print_thermo(row);
  };
  return simulation.run(steps, thermo_every, {.on_thermo = on_thermo, .on_step = [&](long step) {
                                                progress.update(step);
                                              }});
}

}  // namespace

void run_md(const MdOptions& options, System system, const KernelInfo& info) {
  const std::unique_ptr<OutputFile> json_file = open_if_named(options.json_path);
  const std::unique_ptr<OutputFile> dump_file = open_if_named(options.dump_path);
  run_pending_steps(system);
  system.run = options.settings(system.run);

  Simulation simulation(system, info);
  std::optional<double> force_error;
  if (!options.no_check) force_error = checked_force_error(info, simulation.kernel(), system);

  print_heading(system, info, force_error);
  const RunResult result = run_on_console(simulation, system.run.steps, options.thermo_every);
  print_breakdown(system, result);

  if (json_file) {
    json_file->write(result_json(system, info, force_error, result));
    json_file->commit();
  }
  if (dump_file) {
    write_force_dump(*dump_file, system, simulation.forces(), system.run.steps);
    dump_file->commit();
  }
}

}  // namespace forcebench
