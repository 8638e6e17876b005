"""The edge of the product: reading a study as people write it, and checking it once.

Nothing here imports numpy, so that Snakemake plans quickly.
"""
