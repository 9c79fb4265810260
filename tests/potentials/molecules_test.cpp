#include "potentials/molecules/molecules.hpp"

#include "kernels/host/threads.hpp"
#include "tests/potentials/checks.hpp"

namespace forcebench {
namespace {

System chains(const std::string& coulomb, const std::string& weights, int cells = 3) {
  SystemSelection selection;
  selection.case_name = "chains";
  selection.cells = {cells};
  selection.cutoff = 7;
  selection.words["--coulomb"] = {coulomb};
  selection.words["--special-bonds"] = {weights};
  return load_system(selection);
}

TEST(Molecules, EveryKernelEqualsTheReference) {
  for (const char* coulomb : {"ewald", "rf", "none"}) {
    for (const char* weights : {"charmm", "amber", "fene", "lj 0.1 1 0.3 coul 1 0.5 1"}) {
      SCOPED_TRACE(std::string(coulomb) + ", " + weights);
      expect_every_kernel_right(chains(coulomb, weights));
    }
    // A chain meets its own images, which its bonds do not exclude.
    expect_every_kernel_right(chains(coulomb, "amber", 1));
  }
}

TEST(Molecules, EveryKernelSwitchesShiftsAndKeepsTwoCutoffs) {
  for (const char* coulomb : {"ewald", "rf"}) {
    System system = chains(coulomb, "amber");
    auto& potential = system.potential.as<Molecules>();
    potential.lj.shifted = true;
    expect_every_kernel_right(system);
    potential.lj.shifted = false;
    potential.switch_from = 4;
    expect_every_kernel_right(system);
    potential.lj_cutoff = 6;
    expect_every_kernel_right(system);
    potential.coulomb_cutoff = 5;
    system.cutoff = 6;
    expect_every_kernel_right(system);
    potential.switch_from.reset();
    expect_every_kernel_right(system);
  }
}

TEST(Molecules, ThreadsGiveTheSameForces) {
  set_thread_count(3);
  expect_every_kernel_right(chains("ewald", "amber", 4));
  set_thread_count(1);
}

TEST(Molecules, ForcesAreTheSlopesOfTheEnergy) {
  System system = chains("rf", "amber", 2);
  system.potential.as<Molecules>().switch_from = 4;
  expect_slopes_of_the_energy(system);
}

TEST(Molecules, TheCheckNoticesAnotherWeight) {
  expect_the_check_to_notice(chains("ewald", "amber"), chains("ewald", "lj/coul 0 0 0.5"));
}

}  // namespace
}  // namespace forcebench
