"""Recognising the objects of other libraries, without importing any of them."""

from __future__ import annotations

import sys


def is_a(value: object, module: str, *classes: str) -> bool:
    """Report whether a value belongs to one of a module's classes. If the module was never imported, it cannot."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(isinstance(kind, type) and isinstance(value, kind) for kind in found)
