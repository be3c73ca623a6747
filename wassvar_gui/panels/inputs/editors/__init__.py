"""The dialog that edits the model, the metric and the names."""
