"""Hashes of settings and of code. A stage file is named after all that it depends on."""

import ast
import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

CODE_ROOT = Path(__file__).resolve().parents[2]


def fingerprint(*values: Any) -> str:
    """A hash of plain values, whatever the order of their keys."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:20]


@cache
def code_fingerprint(module: str) -> str:
    """A hash of a module and of every module of ours that it imports, however indirectly."""
    found, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in found and (path := _source(name)).is_file():
            found[name], imports = _scan(path)
            waiting += imports
    return fingerprint(found)


def _source(module: str) -> Path:
    return CODE_ROOT.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _scan(path: Path) -> tuple[str, list[str]]:
    """A file's hash, and the names that it imports from vlfwf, any of which may be a module."""
    text = path.read_text(encoding="utf-8")
    names = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return fingerprint(text), [name for name in names if name.startswith("vlfwf.")]
