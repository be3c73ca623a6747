"""What every layer needs: array types, errors, exact numbers, limits and tolerances."""
