"""The libraries that Debian does not have. Their tests are skipped without them, unless ECOLOR_ALL_LIBRARIES is set."""

import importlib
import os

import pytest


def need(name):
    return importlib.import_module(name) if os.environ.get("ECOLOR_ALL_LIBRARIES") else pytest.importorskip(name)
