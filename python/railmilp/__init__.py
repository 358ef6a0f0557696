"""Railway scheduling problems as mixed-integer programs: a typed client of the railmilp command.

>>> import railmilp
>>> railmilp.solve(railmilp.example("junction")).objective
960.0

Keywords are the command's flags: ``time_limit=10`` is ``--time-limit 10``.
"""

from ._call import Error
from ._commands import Difference, Verdict, check, compare, diff, plot, solve
from ._model import Model, formulate
from ._objects import Picture, Problem, Result
from ._sources import example, generate, import_gtfs, import_netzgrafik, import_sbb, import_table, read
from ._variables import Variables

__all__ = [
    "Difference",
    "Error",
    "Model",
    "Picture",
    "Problem",
    "Result",
    "Variables",
    "Verdict",
    "check",
    "compare",
    "diff",
    "example",
    "formulate",
    "generate",
    "import_gtfs",
    "import_netzgrafik",
    "import_sbb",
    "import_table",
    "plot",
    "read",
    "solve",
]
