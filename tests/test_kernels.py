"""What the compiler does not check about the kernels."""

import ast
import re
from importlib import import_module, machinery
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PXDS = sorted(pxd for pxd in ROOT.glob("convroute/**/*.pxd") if pxd.with_suffix(".py").exists())


@pytest.mark.parametrize("pxd", PXDS, ids=lambda pxd: pxd.stem)
def test_a_kernel_is_compiled_and_gives_every_c_constant_a_value(pxd):
    """A constant that the .pxd declares and the module never sets would silently be zero."""
    module = import_module(".".join(pxd.relative_to(ROOT).with_suffix("").parts))
    assert module.__file__.endswith(tuple(machinery.EXTENSION_SUFFIXES))
    lines = re.findall(
        r"^cdef (?:i64|double) ([A-Z_, ]+?)(?: +#.*)?$", pxd.read_text(), re.MULTILINE
    )
    declared = {name for line in lines for name in line.split(", ")}
    nodes = list(ast.walk(ast.parse(pxd.with_suffix(".py").read_text(encoding="utf-8"))))
    assigned = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    imports = [n for n in nodes if isinstance(n, ast.ImportFrom) and "cimports" not in n.module]
    imported = {alias.name for statement in imports for alias in statement.names}
    assert declared == {name for name in assigned | imported if name.isupper()}
