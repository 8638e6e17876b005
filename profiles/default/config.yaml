cores: all
# A job that was killed is simply run again, and one that fails does not stop the others.
rerun-incomplete: true
keep-going: true
# Blocks are alike, so there is nothing for the slower ILP scheduler to gain.
scheduler: greedy
