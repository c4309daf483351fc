"""What the reader has seen of a table of jobs, for showing it to the user even if it is then refused."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from paretosched.files.tables.layout.table import Layout
    from paretosched.files.tables.opening import Tables


@dataclass(eq=False)
class Sight:
    """The reader fills it in as far as it gets.

    Attributes
    ----------
    sheets
        Those of a workbook.
    layout, chosen
        The table with all its lines, and with just the rows that the options keep.
    """

    sheets: list[str] = field(default_factory=list)
    tables: "Tables | None" = None
    layout: "Layout | None" = None
    chosen: "Layout | None" = None
