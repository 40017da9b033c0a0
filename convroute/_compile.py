"""The install step that compiles the kernels: every module that has a `.pxd` beside it."""

import gc
import multiprocessing
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the annotations are for mypy; C types are in the .pxd files
    "infer_types": True,
    "boundscheck": True,  # what stands between a damaged graph file and a crash
    "show_performance_hints": False,  # they all advise against those checks
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}
# Cython's own support code, compiled once for all kernels. It is most of a small kernel's time.
RUNTIME = "convroute.primitives.cython_runtime"
# At Python's default, searching Cython's syntax trees for garbage takes much of its time.
_OBJECTS_PER_COLLECTION = 500_000


class BuildKernels(build_ext):
    """Translate the kernels to C, then compile them, on all cores."""

    def finalize_options(self) -> None:
        sources = (pxd.with_suffix(".py") for pxd in sorted(Path("convroute").rglob("*.pxd")))
        self.distribution.ext_modules = [
            Extension(".".join(source.with_suffix("").parts), [source.as_posix()])
            for source in sources
            if source.exists()
        ]
        self.distribution.ext_modules.append(Extension(RUNTIME, ["build/c/cython_runtime.c"]))
        super().finalize_options()

    def build_extensions(self) -> None:
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        translated = cythonize(  # type: ignore[no-untyped-call]
            self.extensions,
            compiler_directives=DIRECTIVES,
            build_dir="build/c",
            shared_utility_qualified_name=RUNTIME,
            quiet=True,
            nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        )
        for extension, in_c in zip(self.extensions, translated, strict=True):
            extension.sources = in_c.sources
            if self.compiler.compiler_type == "unix":
                extension.extra_compile_args = ["-O2", "-pipe", *([] if self.debug else ["-g0"])]
        # The largest first, so that no core is left with a long job at the end.
        self.extensions.sort(key=lambda each: -Path(each.sources[0]).stat().st_size)
        self.parallel = os.cpu_count()
        try:
            super().build_extensions()
        except (CCompilerError, ExecError, PlatformError) as error:
            raise SystemExit(
                f"{error}\nconvroute needs a C compiler and Python's headers: see its README."
            ) from None
