#pragma once

#include <string>

#include "systems/core/system.hpp"

namespace forcebench {

// The atoms of a system after its pending steps, for the processes of one command to
// share. They are kept in the folder that FORCEBENCH_ATOM_CACHE names; without one, nothing is.
class AtomCache {
 public:
  // Waits for any other process that is running the same steps.
  explicit AtomCache(const System& start);
  AtomCache(const AtomCache&) = delete;
  AtomCache& operator=(const AtomCache&) = delete;
  ~AtomCache();

  // False, with the atoms unchanged, unless a whole and undamaged copy is there.
  bool read(Atoms& atoms) const;
  // Of atoms in the order of their ids.
  void write(const Atoms& atoms) const;

 private:
  std::string path_;
  int lock_ = -1;
};

}  // namespace forcebench
