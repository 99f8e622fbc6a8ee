"""The modules of the C crate import one way."""

import graphlib
import re

from .conftest import ROOT

SOURCE = ROOT / "mcsat-capi/src"


def imports(folder, prefixes):
    """For each module in `folder`, those beside it that it names after one of `prefixes`."""
    modules = {path.stem for path in folder.iterdir()} - {"lib", "mod"}
    graph = {}
    for module in modules:
        text = "".join(path.read_text() for path in [*folder.glob(f"{module}.rs"), *folder.glob(f"{module}/**/*.rs")])
        paths = re.findall(rf"\b(?:{prefixes})::(\w+|{{[^;]*}})", text)
        graph[module] = set(re.findall(r"\w+", " ".join(paths))) & modules - {module}
    return graph


def test_no_modules_import_each_other():
    for folder, prefixes in [("", "crate"), ("library", "super")]:
        graph = imports(SOURCE / folder, prefixes)
        assert any(graph.values())
        graphlib.TopologicalSorter(graph).prepare()
