"""How checking works. docs/architecture.md describes its parts, and the order in which they import each other."""
