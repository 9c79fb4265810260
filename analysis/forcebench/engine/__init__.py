"""The measuring engine: benchmarks stay loaded, and take turns of milliseconds."""
