#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace forcebench {

struct Configuration;
struct StatedPhysics;

// The options that choose a system, as the user gave them: empty where not given.
struct SystemSelection {
  std::string case_name;          // With no input either, the potential's default case.
  std::vector<int> cells;         // N or NX,NY,NZ.
  std::optional<double> density;  // Atoms per volume.

  std::string input;
  std::optional<long> frame;  // From 0.
  std::vector<double> box;    // L or X,Y,Z.
  std::string atom_style;
  std::string topology;
  std::string units;
  std::string boundary;
  std::optional<int> dimension;

  std::string potential;
  std::vector<std::string> potential_files;
  std::vector<std::string> elements;
  std::vector<double> mass;  // One value for every type, or one per type.
  std::optional<double> cutoff;
  std::optional<double> skin;
  // The options that potentials declare, by flag. Only those that were given are here.
  std::map<std::string, std::vector<double>, std::less<>> numbers;
  std::map<std::string, std::vector<std::string>, std::less<>> words;

  // open_files() sets these two: the input, and where it gives what the user has left open, by
  // flag.
  std::shared_ptr<const Configuration> file;
  std::map<std::string, std::string, std::less<>> sources;

  bool names_system() const {
    return !case_name.empty() || !input.empty() || !potential.empty() || !potential_files.empty();
  }
  // Nothing, for a case.
  const StatedPhysics& stated() const;
  std::string source_of(std::string_view flag) const;
  bool has(std::string_view flag) const { return numbers.contains(flag) || words.contains(flag); }
  // These two are empty for an option that was not given.
  std::span<const double> numbers_of(std::string_view flag) const { return find(numbers, flag); }
  std::span<const std::string> words_of(std::string_view flag) const { return find(words, flag); }

 private:
  template <class T>
  static std::span<const T> find(const std::map<std::string, std::vector<T>, std::less<>>& options,
                                 std::string_view flag) {
    const auto found = options.find(flag);
    return found == options.end() ? std::span<const T>{} : found->second;
  }
};

}  // namespace forcebench
