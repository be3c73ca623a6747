"""The variables of a contingency table. Its cells are the states, and the last variable varies fastest."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product


@dataclass(frozen=True)
class Variable:
    """A categorical variable. If it is ordered, its levels run from the lowest to the highest."""

    name: str
    levels: tuple[str, ...]
    ordered: bool = False

    def to_json(self) -> dict[str, object]:
        """The variable as a scene file holds it."""
        return {"name": self.name, "levels": list(self.levels), "ordered": self.ordered}


def table_shape(variables: Sequence[Variable]) -> tuple[int, ...]:
    """The number of levels of each variable."""
    return tuple(len(variable.levels) for variable in variables)


def cell_names(variables: Sequence[Variable]) -> tuple[str, ...]:
    """A distinct name for each cell of the table.

    >>> cell_names([Variable("Admit", ("Yes", "No")), Variable("Gender", ("M", "F"))])
    ('Yes M', 'Yes F', 'No M', 'No F')
    """
    cells = list(product(*(variable.levels for variable in variables)))
    spaced = any(" " in level for variable in variables for level in variable.levels)
    names = tuple((", " if spaced else " ").join(cell) for cell in cells)
    if len(set(names)) < len(names):  # the levels hold commas of their own
        return tuple(f"{name} ({number})" for number, name in enumerate(names, 1))
    return names
