"""Example scenes, icons and shaders."""
