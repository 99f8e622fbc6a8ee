"""The imports of the package point one way."""

import ast
import graphlib
import importlib.util
from pathlib import Path

import mcsat

# Each may import itself and those before it.
LAYERS = [
    "_native", "_errors", "_base", "_terms", "_theories", "_formats", "_solving", "z3util", "_missing", "_released",
    "__init__", "__main__",
]  # fmt: skip
ROOT = Path(mcsat.__file__).parent
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text(encoding="utf-8"))
    for path in ROOT.rglob("*.py")
}


def imports(module):
    """The modules of the package that it imports anywhere, in functions and for type checkers too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("mcsat") for alias in node.names), module
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name(
                "." * node.level + (node.module or ""), f"mcsat.{module}".rpartition(".")[0]
            )
            for alias in node.names if source.partition(".")[0] == "mcsat" else []:
                name = f"{source}.{alias.name}".removeprefix("mcsat.")
                yield name if name in [*TREES, "_native"] else name.rpartition(".")[0] or "__init__"


def layer(module):
    return LAYERS.index(module.partition(".")[0])


def test_no_module_imports_a_higher_layer():
    assert [(module, other) for module in TREES for other in imports(module) if layer(other) > layer(module)] == []


def test_no_modules_import_each_other_in_a_circle():
    order = list(graphlib.TopologicalSorter({module: set(imports(module)) for module in TREES}).static_order())
    assert order.index("_terms.expressions") < order.index("_solving.solver") < order.index("__init__")
