"""The one chain of stages, which `solve`, `sweep` and the workflow's rules all run.

`stages` declares them, and each has a module of its name whose `compute(case)` returns the record
that it stores. `runner` runs them over a `grid` of cases. Nothing here touches a file.
"""
