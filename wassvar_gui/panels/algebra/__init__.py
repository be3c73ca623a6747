"""The Algebra panel: formulas set as boxes, boxes laid out as a page, and the widgets that show it."""
