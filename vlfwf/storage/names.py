"""Users' names in paths and in order."""

import hashlib
import re

_LONGEST_BYTES = 120


def file_name(name: str) -> str:
    """One harmless path component. Other signs become %XX, so two names never share one."""

    def escaped(match: re.Match[str]) -> str:
        return "".join(f"%{byte:02X}" for byte in match[0].encode())

    safe = re.sub(r"[^\w .+=,-]|^[.-]|\.$", escaped, name)
    if len(safe.encode()) <= _LONGEST_BYTES:
        return safe
    start = safe.encode()[: _LONGEST_BYTES - 20].decode(errors="ignore")
    return f"{start}%{hashlib.sha256(name.encode()).hexdigest()[:12]}"


def natural_order(name: str) -> tuple[list[str | int], str]:
    """A sort key that puts state2 before state10."""
    parts = re.split(r"([0-9]{1,30})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name
