"""Small widgets and wording that the panels share."""
