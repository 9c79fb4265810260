"""What knows nothing of benchmarks: errors, files, text and other programs."""
