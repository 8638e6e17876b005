"""One module for each rule. Its `run(job)` reads files, calls the library and writes files.

A step's results are named after a hash of every module that it imports, so a step should import
no more than it needs.
"""
