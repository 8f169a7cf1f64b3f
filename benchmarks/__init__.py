"""Speed and memory, measured outside CI: `python -m benchmarks`."""
