"""Stored results as one HTML page, and as figures and tables for a paper."""

import os
from importlib import import_module

# matplotlib refuses to load if this names a backend that is not installed, as it does in a shell
# started from another environment's Jupyter kernel. Files are drawn without any backend.
_backend = os.environ.pop("MPLBACKEND", None)
try:
    import_module("matplotlib")
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend
