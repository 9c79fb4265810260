#pragma once

// GoogleTest's inline code must not be compiled for an ISA that the CPU may lack, so the per-ISA
// checks report through these functions.

namespace forcebench {

struct BackEndName {
  int real_bits;
  int width;
};

// Fails the running test unless |got - want| <= tolerance.
void expect_near(BackEndName back_end, const char* operation, int lane, double got, double want,
                 double tolerance);
// Seeded: the same sequence in every run.
double random_between(double low, double high);

}  // namespace forcebench
