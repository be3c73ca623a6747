"""`python -m wassvar_gui` is `wassvar`."""

import sys

from wassvar_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
