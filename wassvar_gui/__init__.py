"""The wassvar application. Everything here is internal; only the command line is public."""
