"""A table as a small HTML page, for the report."""

import html

import pandas as pd

_MOST_ROWS = 500
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; margin: 2em; color: #222; background: #fff; }
p { max-width: 50em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { border: 0; border-bottom: 1px solid #ddd; padding: 0.25em 0.7em; text-align: right; }
td { white-space: nowrap; }
thead th { position: sticky; top: 0; background: #f2f2f2; }
"""


def table_page(table: pd.DataFrame, title: str, caption: str, csv_name: str) -> str:
    """A table of a few wide rows is turned on its side."""
    shown = table.head(_MOST_ROWS).map(_cell)
    is_wide = len(shown.columns) > 12 and len(shown) <= 8
    body = (shown.T if is_wide else shown).to_html(index=is_wide, header=not is_wide, border=0)
    extent = f"The first {len(shown)} of {len(table):,} rows. " if len(shown) < len(table) else ""
    title, caption = html.escape(title), html.escape(caption)
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>\n'
        f"<style>{_STYLE}</style>\n<h1>{title}</h1>\n"
        f"<p>{caption} {extent}Every digit is in tables/{csv_name}.</p>\n{body}\n</html>\n"
    )


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:.5g}"
    return str(value)
