"""The current scene, its history, and background jobs."""
