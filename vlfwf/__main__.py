"""`python -m vlfwf` is the `vlfwf` command."""

from vlfwf.cli import main

raise SystemExit(main())
