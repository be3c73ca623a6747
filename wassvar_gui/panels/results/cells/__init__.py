"""The live table of cells."""
