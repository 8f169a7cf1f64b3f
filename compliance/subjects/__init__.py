"""What rules are about: crossings, approaches, signals and routes. They measure, and hold no limit."""
