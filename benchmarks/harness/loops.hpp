#pragma once

// The binaries' side of `forcebench asm`: where the timed loops are, and edited ones beside them.

#include <string>
#include <vector>

#include "benchmarks/harness/command_line.hpp"
#include "kernels/registry/registry.hpp"

namespace forcebench {

struct LoopOptions {
  void add_to(CommandLine& command_line);

  // These kernels, and one for each edited loop. Throws InputError.
  std::vector<KernelInfo> with_edited(std::vector<KernelInfo> kernels) const;

  bool list = false;
  std::vector<std::string> libraries;
};

// The address that the file of the program, or of a plug-in, gives it.
std::uintptr_t address_in_file(const void* function);

// A line "KERNEL ROLE ADDRESS" for each loop, with its address in the file.
void print_loops(const std::vector<KernelInfo>& kernels);

}  // namespace forcebench
