# Use with `--workflow-profile slurm`. See docs/cluster.md.
executor: slurm
jobs: 100
# Cores for the light rules, which stay on the machine that you start from.
local-cores: 2
latency-wait: 60
rerun-incomplete: true
keep-going: true
scheduler: greedy
rerun-triggers: mtime
retries: 2

# 2,000 states take about a minute of kernels, and two minutes of matrices at 20 lengths.
config:
  - default_block_size=2000

# The last two stages take seconds, so they ride in the matrix's job.
groups:
  - build_matrix=solve
  - solve_coefficients=solve
  - compute_impedance=solve

# Every step runs on one core.
set-threads:
  compute_dielectric: 1
  tabulate_kernel: 1
  build_matrix: 1
  solve_coefficients: 1
  compute_impedance: 1
  collect_results: 1

# Memory in MB and time in minutes. Both grow with each retry.
default-resources:
  mem_mb: 2000 * attempt
  runtime: 15 * attempt
set-resources:
  compute_dielectric:
    mem_mb: 1500 * attempt
    runtime: 20 * attempt
  tabulate_kernel:
    mem_mb: 1500 * attempt
    runtime: 20 * attempt
  build_matrix:
    mem_mb: 4000 * attempt
    runtime: 60 * attempt
  solve_coefficients:
    mem_mb: 4000 * attempt
    runtime: 10 * attempt
  compute_impedance:
    mem_mb: 2000 * attempt
    runtime: 10 * attempt
  collect_results:
    mem_mb: int(1000 + 4 * input.size_mb) * attempt
    runtime: 30 * attempt
