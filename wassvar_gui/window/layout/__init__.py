"""What stands where in the window: the docks, the stage with its tour, the status bar, and their style."""
