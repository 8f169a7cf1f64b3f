"""What trains do: where they stop, and how long they take."""
