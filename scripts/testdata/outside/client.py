"""A user's first session with the installed Python package."""

import importlib.resources
import subprocess
import sys

import railmilp

assert railmilp.__file__.startswith(sys.prefix)
assert importlib.resources.files("railmilp").joinpath("py.typed").is_file()
subprocess.run(["railmilp", "example", "single-track", "-o", "line.json"], check=True)

problem = railmilp.read("line.json")
result = railmilp.solve(problem, time_limit=10)
assert (result.status, result.objective, result.bound) == ("optimal", 3330, 3330)
result.save("timetable.json")
assert railmilp.check(problem, "timetable.json")

model = railmilp.formulate(problem)
assert model.matrix.shape == (len(model.rows), len(model.columns))
h, x = model.to_highs()
h.silent()
h.addConstr(x.time("IC502", "Cedar_Dale") - x.time("IC501", "Cedar_Dale") >= 600)
h.run()
result = model.decode(h)
entries = result.timetable.query("name == 'Cedar_Dale'").set_index("train").start_seconds
assert entries["IC502"] - entries["IC501"] >= 600
print(result)
