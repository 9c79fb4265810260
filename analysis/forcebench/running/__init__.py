"""Finding, building and running the binaries, and choosing their benchmarks."""
