"""From the best points of any search to the list of minimizers: symmetries, ties and continua."""
