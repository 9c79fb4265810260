#pragma once

#include <optional>
#include <string>
#include <vector>

namespace forcebench {

// Google Benchmark's own flags. The library answers many a bad value with its usage and status 0,
// or with a crash, so they are judged here first. Failures are InputErrors.
class LibraryFlags {
 public:
  // Moves the library's flags out of `arguments`.
  LibraryFlags(std::string program_path, std::vector<std::string>& arguments);

  // Of --benchmark_NAME, or else of the environment variable that the library reads for it.
  std::optional<std::string> value(const std::string& name) const;
  bool is_true(const std::string& name) const;
  void validate() const;

  // The registered benchmarks that the filter selects: at least one.
  std::vector<std::string> matching_benchmarks() const;
  // Hands the flags to the library, all but the name of the output file.
  void apply() const;
  // The library prints its flags and ends the process with status 0.
  void print_help_and_exit() const;

 private:
  void initialise_library(std::vector<std::string> flags) const;

  std::string program_path_;
  std::vector<std::string> flags_;
};

}  // namespace forcebench
