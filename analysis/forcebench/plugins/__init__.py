"""Users' own kernels: compiling them, and finding their benchmarks and rivals."""
