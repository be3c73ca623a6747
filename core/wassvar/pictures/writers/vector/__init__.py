"""A figure as outlines and text: its hidden parts removed once, then written as SVG, PDF or TikZ."""
