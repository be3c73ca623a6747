"""Files: scenes and the built-in examples (`scenes`, `examples`), and tables of data (`data`)."""
