#pragma once

// The whole main() of each program that checks and times registered kernels. This header includes
// nothing, so that a main costs nothing to compile.

namespace forcebench {

int run_family_program(int argc, char** argv, const char* family);
int run_search_program(int argc, char** argv);

}  // namespace forcebench
