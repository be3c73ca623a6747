"""Figures as files, in the formats that need no Qt."""
