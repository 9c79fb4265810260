#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "potentials/load_system.hpp"
#include "systems/core/error.hpp"

namespace forcebench {

// The message of the InputError that an action throws.
template <class Action>
std::string error_from(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

inline testing::AssertionResult near(const Vec3& a, const Vec3& b, double tolerance = 1e-12) {
  if (norm(a - b) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "got " << a.x << ", " << a.y << ", " << a.z;
}

inline double lj_energy(double epsilon, double sigma, double r) {
  return 4 * epsilon * (std::pow(sigma / r, 12) - std::pow(sigma / r, 6));
}

inline std::string warnings_of(const System& system) {
  std::string all;
  for (const std::string& warning : system.account.warnings) all += warning + "\n";
  return all;
}

inline std::string fact_of(const System& system, Account::Topic topic) {
  const Account::Fact* fact = system.account.find(topic);
  return fact != nullptr ? fact->text() : "";
}

class WithFolder : public testing::Test {
 protected:
  void SetUp() override {
    folder = std::filesystem::temp_directory_path() / "forcebench-test-XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string path(const std::string& name) const { return folder + "/" + name; }
  std::string write(const std::string& name, const std::string& content) const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }
  std::string read(const std::string& name) const {
    std::ostringstream content;
    content << std::ifstream(path(name)).rdbuf();
    return content.str();
  }

  // These two use `options`.
  System load(const std::string& name, const std::string& content) {
    options.input = write(name, content);
    return load_system(options);
  }
  testing::AssertionResult refuses(const std::string& name, const std::string& content,
                                   const std::string& message) {
    return contains(error_from([&] { load(name, content); }), message);
  }

  std::string folder;
  SystemSelection options;
};

}  // namespace forcebench
