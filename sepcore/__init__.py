"""Size gravity separators by the published methods, and compare them.

This module is the public API for programs, and `sepcore.plugin` the one for plugins.
Everything else may change.
"""

from sepcore.api import compare, load_case, rate, size, size_many
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.registry.registry import Registry, load_registry
from sepcore.results.comparison import Comparison
from sepcore.results.model import Result
from sepcore.version import __version__

__all__ = [
    "Case",
    "Comparison",
    "InputError",
    "Registry",
    "Result",
    "__version__",
    "compare",
    "load_case",
    "load_registry",
    "rate",
    "size",
    "size_many",
]
