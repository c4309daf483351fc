"""The figures in the tables of Alhadi, Kacem, Laroche and Osman (2018, 2019), as printed, faults included."""

from typing import Literal, NamedTuple

DP, PTAS, FPTAS, IMPROVED = "alhadi-dp", "alhadi-ptas", "alhadi-fptas", "alhadi-improved-fptas"
SCHEMES = (PTAS, FPTAS, IMPROVED)
NAMES = {DP: "DP", PTAS: "PTAS", FPTAS: "FPTAS", IMPROVED: "improved FPTAS"}
EPSILONS = (0.8, 0.4, 0.2, 0.1)

Scope = Literal["small", "under 100", "big"]
By = Literal["jobs", "processing", "delivery", "epsilon"]


class Quantity(NamedTuple):
    """What a column averages. An epsilon of None is the table's or the row's."""

    kind: str
    algorithm: str = DP
    epsilon: float | None = None


class Table(NamedTuple):
    """A published table. Its text has a row for each group of instances: the label, then a figure for each column."""

    year: int
    number: int
    scope: Scope
    by: By
    epsilon: float | None
    columns: tuple[Quantity, ...]
    text: str

    @property
    def rows(self) -> dict[str, list[str]]:
        return {label: figures for label, *figures in map(str.split, self.text.strip().splitlines())}


def _quality(algorithm: str, *, merged: bool = False) -> tuple[Quantity, ...]:
    kinds = ("points", *["merged"] * merged, "cmax", "lmax", "hv")
    return tuple(Quantity(kind, algorithm) for kind in kinds)


def _timed(algorithm: str) -> tuple[Quantity, ...]:
    return (*_quality(algorithm), Quantity("seconds"), Quantity("seconds", algorithm))


_JOBS, _EXACT = Quantity("jobs"), Quantity("points")
_PTAS = (_EXACT, *_quality(PTAS, merged=True))
_FPTAS = (_EXACT, *_quality(FPTAS))
_IMPROVED = (_EXACT, *_quality(IMPROVED))
_PTAS_2018 = (_EXACT, *_quality(PTAS)[:-1])

# fmt: off
TABLES = (
    Table(2019, 1, "small", "jobs", None, (*(Quantity("merged", PTAS, each) for each in EPSILONS), _JOBS), """
        5-25     9.06  14.61   14.99   15.00   15.00
        26-50    8.34  31.71   35.76   35.99   36.00
        51-75    8.09  41.67   59.81   60.97   61.00
        76-100   7.90  38.07   81.92   85.70   86.00
        100-200  7.98  30.25  125.60  148.06  150.00"""),
    Table(2019, 2, "small", "jobs", 0.4, _PTAS, """
        5-25     4.74  1.67  14.61  0.999016  1.00301  99.34
        26-50    5.44  1.77  31.67  0.999678  1.00254  98.35
        51-75    4.13  1.31  41.67  0.999860  1.00199  99.46
        76-100   2.96  1.34  38.07  0.999965  1.00174  99.44
        100-200  2.55  1.27  30.25  0.999991  1.00123  99.17"""),
    Table(2019, 3, "small", "jobs", 0.2, _PTAS, """
        5-25     4.74  2.70   14.99  0.999675  1.00083  99.72
        26-50    5.44  2.56   35.76  0.999782  1.00105  99.03
        51-75    4.13  1.59   59.81  0.999881  1.00089  99.72
        76-100   2.96  1.36   81.92  0.999965  1.00075  99.78
        100-200  2.55  1.34  125.60  0.999991  1.00044  99.85"""),
    Table(2019, 4, "small", "jobs", 0.1, _PTAS, """
        5-25     4.74  3.41   15.00  0.999861  1.00052  99.92
        26-50    5.44  3.61   35.99  0.999893  1.00043  99.62
        51-75    4.13  2.33   60.97  0.999935  1.00034  99.88
        76-100   2.96  1.84   85.70  0.999977  1.00035  99.88
        100-200  2.55  1.53  148.06  0.999991  1.00021  99.93"""),
    Table(2019, 5, "small", "processing", 0.2, (*_PTAS, _JOBS), """
        1-20   2.34  1.34  68.34  0.999941  1.00605  99.94  75.5
        1-100  3.99  1.90  68.24  0.999878  1.00121  99.31  75.5
        1-500  5.25  2.36  68.04  0.999951  1.00025  96.96  75.5"""),
    Table(2019, 6, "small", "delivery", 0.2, (*_PTAS, _JOBS), """
        1-20   2.02  1.65  65.75  0.999998  1.00002  99.21  75.5
        1-100  2.97  1.60  69.23  0.999983  1.00032  98.44  75.5
        1-500  6.59  2.34  69.65  0.999835  1.00157  98.56  75.5"""),
    Table(2019, 7, "small", "jobs", 0.2, _FPTAS, """
        5-25     4.74  1.64  1.00074  1.00366  97.55
        26-50    5.44  1.50  1.00020  1.00197  98.71
        51-75    4.13  1.42  1.00008  1.00120  99.42
        76-100   2.96  1.32  1.00008  1.00159  99.88
        100-200  2.55  1.30  1.00002  1.00069  99.87"""),
    Table(2019, 8, "small", "processing", 0.2, _FPTAS, """
        1-20   2.34  1.27  1.00016  1.00736  99.96
        1-100  3.99  1.57  1.00008  1.00152  99.71
        1-500  5.25  1.44  1.00008  1.00081  99.24"""),
    Table(2019, 9, "small", "delivery", 0.2, _FPTAS, """
        1-20   2.02  1.13  1.00008  1.00024  99.99
        1-100  2.97  1.35  1.00008  1.00080  99.65
        1-500  6.59  1.79  1.00009  1.00251  99.27"""),
    Table(2019, 10, "small", "jobs", 0.2, _IMPROVED, """
        5-25     4.74  1.50  1.00052   1.00468   97.32
        26-50    5.44  1.25  0.999960  1.00445   97.63
        51-75    4.13  1.15  0.999949  1.00249   99.17
        76-100   2.96  1.14  1.00001   1.00198   99.70
        100-200  2.55  1.13  0.900882  0.902024  99.55"""),
    Table(2019, 11, "small", "processing", 0.2, _IMPROVED, """
        1-20   2.34  1.13  5.32410   4.76996   99.99
        1-100  3.99  1.34  1.52963   1.52877   99.67
        1-500  5.25  1.21  0.701523  0.703113  97.77"""),
    Table(2019, 12, "small", "delivery", 0.2, _IMPROVED, """
        1-20   2.02  1.09  1.05652   1.05728   99.33
        1-100  2.97  1.25  0.873247  0.875161  98.59
        1-500  6.59  1.33  1.07094   1.07280   99.51"""),
    # The size of the exact front stands in a remark below Table 13.
    Table(2019, 13, "big", "epsilon", None, (_EXACT, *_quality(PTAS)), """
        0.8  2.055  1.056  1.03298  1.03397  71.25
        0.4  2.055  1.278  1.00032  1.00108  99.33
        0.2  2.055  1.389  1.00000  1.00026  99.95
        0.1  2.055  1.667  1.00000  1.00008  99.99"""),
    Table(2019, 14, "big", "epsilon", None, _quality(FPTAS), """
        0.8  1.222  1.00001  1.00028  99.98
        0.4  1.056  1.00001  1.00003  99.99
        0.2  1.056  1.00000  1.00028  99.99
        0.1  1.028  1.00000  1.00005  99.99"""),
    Table(2019, 15, "big", "epsilon", None, _quality(IMPROVED), """
        0.8  1.000  1.03570  1.03735  69.46
        0.4  1.039  1.00197  1.00307  97.65
        0.2  1.028  1.00001  1.00056  99.77
        0.1  1.056  1.00000  1.00038  99.93"""),
    Table(2019, 16, "big", "epsilon", None, tuple(Quantity("seconds", each) for each in NAMES), """
        0.8  2345.04     0.001    4.80   0.00
        0.4  2345.04    16.28    27.21   0.00
        0.2  2345.04   222.54   127.47   0.03
        0.1  2345.04  1496.76   221.15  82.90"""),
    Table(2019, 17, "big", "processing", 0.2, _timed(PTAS), """
        1-20   1.500  1.00000  1.00098  99.97   144.51   12.85
        1-100  1.278  1.00000  1.00010  99.57  4545.57  432.24"""),
    Table(2019, 18, "big", "processing", 0.2, _timed(FPTAS), """
        1-20   1.056  1.00000  1.00128  99.98   144.51  223.83
        1-100  1.056  1.00000  1.00007  99.92  4545.57   31.10"""),
    Table(2019, 19, "big", "processing", 0.2, _timed(IMPROVED), """
        1-20   1.056  4.63684   4.63784   100.00   144.51  0.02
        1-100  1.000  0.215671  0.215968   99.99  4545.57  0.04"""),
    Table(2019, 20, "big", "delivery", 0.2, _timed(PTAS), """
        1-20   1.583  1.00000  1.00001  99.97  2081.30  272.81
        1-100  1.417  1.00000  1.00010  99.83  2145.23  131.10
        1-500  1.167  1.00000  1.00066  99.52  2808.60  263.72"""),
    Table(2019, 21, "big", "delivery", 0.2, _timed(FPTAS), """
        1-20   1.000  1.00000  1.00000  100.00  2081.30    8.40
        1-100  1.083  1.00000  1.00014   99.99  2145.23   18.35
        1-500  1.083  1.00000  1.00070   99.86  2808.60  355.64"""),
    Table(2019, 22, "big", "delivery", 0.2, _timed(IMPROVED), """
        1-20   1.083  1.00000  1.00000  100.00  2081.30  0.019
        1-100  1.000  1.00000  1.00014  100.00  2145.23  0.012
        1-500  1.000  1.00000  1.00070   99.98  2808.60  0.052"""),
    Table(2018, 1, "small", "jobs", 0.4, _PTAS_2018, """
        5-25     4.74  1.67  0.999  1.003
        26-50    5.44  1.77  1.000  1.003
        51-75    4.13  1.31  1.000  1.002
        76-100   2.96  1.34  1.000  1.002
        100-200  2.29  1.29  1.000  1.001"""),
    Table(2018, 2, "under 100", "processing", 0.1, _PTAS_2018, """
        1-20   2.32  1.68  1.000  1.003
        1-100  4.49  2.79  1.000  1.001
        1-500  6.15  3.92  1.000  1.000"""),
)
# fmt: on


def published(quantity: Quantity, by: By) -> list[float] | None:
    """Return the 2019 paper's figures for the small instances, if a table has them."""
    for table in TABLES:
        if (table.year, table.scope, table.by) == (2019, "small", by):
            for position, column in enumerate(table.columns):
                epsilon = None if column.algorithm == DP else column.epsilon or table.epsilon
                if column._replace(epsilon=epsilon) == quantity:
                    return [float(figures[position]) for figures in table.rows.values()]
    return None
