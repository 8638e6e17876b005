"""YAML with every scalar left as text, because YAML's own rules read 045 as 37."""

from pathlib import Path
from typing import Any

import yaml

from vlfwf.errors import InputError
from vlfwf.study.text import read_text

_NULL, _MERGE = "tag:yaml.org,2002:null", "tag:yaml.org,2002:merge"


def read_yaml(path: Path, notices: list[str]) -> dict[str, Any]:
    """The file's keys and values. A key given twice is an error."""
    text = read_text(path, notices)
    try:
        root = yaml.compose(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        hint = "; indent with spaces, not tabs" if "\t" in text.split("\n")[line:][0] else ""
        raise InputError(
            f"{path}, line {line + 1}: not valid YAML: {error.problem}{hint}"
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {error}") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{path}: must hold keys and values, such as `frequency_hz: 12500`")
    return dict(_plain(root, path, {}))


def _plain(node: yaml.Node, path: Path, seen: dict[int, Any]) -> Any:
    """`seen` shares what aliases share, and holds None for a node that is still being read."""
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag == _NULL else node.value
    if id(node) not in seen:
        seen[id(node)] = None
        if isinstance(node, yaml.SequenceNode):
            seen[id(node)] = [_plain(item, path, seen) for item in node.value]
        else:
            seen[id(node)] = _mapping(node, path, seen)
    if seen[id(node)] is None:
        raise InputError(f"{path}, line {node.start_mark.line + 1}: an alias refers to itself")
    return seen[id(node)]


def _mapping(node: yaml.Node, path: Path, seen: dict[int, Any]) -> dict[str, Any]:
    inherited: dict[str, Any] = {}
    own: dict[str, Any] = {}
    lines: dict[str, int] = {}
    for key, value in node.value:
        line, content = key.start_mark.line + 1, _plain(value, path, seen)
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{path}, line {line}: a key must be text")
        if key.tag == _MERGE:
            for parent in content if isinstance(content, list) else [content]:
                if not isinstance(parent, dict):
                    raise InputError(f"{path}, line {line}: << must refer to keys and values")
                inherited = parent | inherited
        elif key.value in own:
            raise InputError(
                f"{path}, line {line}: duplicate key {key.value}, "
                f"first given on line {lines[key.value]}"
            )
        else:
            own[key.value], lines[key.value] = content, line
    return inherited | own
