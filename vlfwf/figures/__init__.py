"""Figures made from the table of cases."""
