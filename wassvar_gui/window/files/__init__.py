"""The commands that read and write files, and the questions that they ask."""
