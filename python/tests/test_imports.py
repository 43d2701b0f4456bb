import ast
import graphlib
from pathlib import Path

import ecolor


def test_the_modules_import_in_one_direction():
    imports = graphlib.TopologicalSorter()
    for path in Path(ecolor.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                imports.add(path.stem, *([node.module] if node.module else [name.name for name in node.names]))
    imports.prepare()  # It raises an error that names a cycle.
