"""The parts of an answer that are worked out only when they are read."""
