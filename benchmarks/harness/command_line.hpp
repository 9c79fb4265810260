#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace forcebench {

// Each reads the whole text as one decimal, finite value, or throws InputError naming the option.
void parse_value(std::string_view option, std::string_view text, std::string& value);
void parse_value(std::string_view option, std::string_view text, double& value);
void parse_value(std::string_view option, std::string_view text, long& value);
void parse_value(std::string_view option, std::string_view text, int& value);

template <class T>
void parse_value(std::string_view option, std::string_view text, std::optional<T>& value) {
  parse_value(option, text, value.emplace());
}

// A comma-separated list.
template <class T>
void parse_value(std::string_view option, std::string_view text, std::vector<T>& values) {
  for (;;) {
    const std::size_t comma = text.find(',');
    parse_value(option, text.substr(0, comma), values.emplace_back());
    if (comma == std::string_view::npos) return;
    text.remove_prefix(comma + 1);
  }
}

// These two throw InputError naming the option.
void require_between(std::string_view option, long value, long least, long most);
void require_one_of(std::string_view option, std::string_view value,
                    const std::vector<std::string_view>& choices);

// A program's options, with --help and --version. It keeps CLI11, which is slow to compile and
// takes "010" for 8 and "nan" for a number, in one source file and away from the values.
class CommandLine {
 public:
  CommandLine(const std::string& program, const std::string& summary);
  ~CommandLine();

  // The heading in --help of the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }
  void flag(const std::string& name, bool& target, const std::string& help);
  // Gathers a value from each use of the option.
  void repeatable(const std::string& name, const std::string& value_name,
                  std::vector<std::string>& targets, const std::string& help);

  template <class T>
  void option(const std::string& name, const std::string& value_name, T& target,
              const std::string& help) {
    add(name, value_name, help,
        [name, &target](const std::string& text) { parse_value(name, text, target); });
  }

  // `store` gets the last value or, if the option is repeatable, each.
  void add(const std::string& name, const std::string& value_name, const std::string& help,
           const std::function<void(const std::string&)>& store, bool is_repeatable = false);

  struct Option {
    std::string flag, value_name, help;
    bool is_repeatable;
  };
  // Those that take a value.
  const std::vector<Option>& options() const { return options_; }

  enum class Outcome { run, printed_help, printed_version };
  // The arguments are without the program's name. Throws InputError.
  Outcome parse(std::vector<std::string> arguments);

 private:
  std::unique_ptr<CLI::App> app_;
  std::string group_ = "Options";
  std::vector<Option> options_;
};

}  // namespace forcebench
