"""The release. Asking the installed package for it would slow every job."""

VERSION = "0.2.0"
