#pragma once

#include <string>

#include "benchmarks/harness/command_line.hpp"
#include "benchmarks/harness/pinning.hpp"
#include "potentials/load_system.hpp"

namespace forcebench {

// The options that are alike in every force binary.
struct SystemOptions {
  SystemSelection selection;
  int threads = 1;
  std::string pinning;

  void add_to(CommandLine& command_line);
  // After parsing; load_system() judges the selection. Throws InputError.
  void validate() const;
  // Sets the thread count and pins the threads, by `usual` unless the user has chosen.
  void start_threads(const Invocation& invocation, Pinning usual = Pinning::cores) const;
  // Throws InputError if writing to `path` would replace an input file.
  void refuse_as_output(std::string_view option, const std::string& path) const;
};

// True if both paths lead to one regular file, or to one that does not exist yet.
bool same_file(const std::string& a, const std::string& b);
// Throws InputError if the option's output `path` is the input.
void refuse_to_replace(const std::string& input, std::string_view option, const std::string& path);

}  // namespace forcebench
