#pragma once

#include <optional>
#include <string>

#include "include/forcebench_plugin.h"
#include "kernels/interface/kernel_info.hpp"

namespace forcebench::plugin {

// What a plug-in says of one of its kernels, after it has been judged.
struct Declaration {
  // Throws InputError, which begins with `where`.
  static Declaration read(const forcebench_kernel& given, const std::string& where);

  Precision precision() const { return all_precisions[fields.precision]; }
  ListKind list_kind() const { return fields.full_list != 0 ? ListKind::full : ListKind::half; }
  // Those of its name that follow the plug-in's own.
  std::string axes() const;

  forcebench_kernel fields{};
  std::string potential;
  std::string variant;
  std::optional<Isa> isa;
};

// Throws InputError, which begins with `where`.
Isa isa_named(const std::string& name, const std::string& where);
// Whether it can stand in a kernel's name.
bool is_word(std::string_view text);

}  // namespace forcebench::plugin
