"""Close-ups of the ball where it touches the model: in space, in a flat section, and as an inset."""
