"""Scene files: opening and saving them, their JSON format, and the built-in examples."""
