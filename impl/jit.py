"""How kernels are compiled, and two machine instructions that numba does not expose.

Kernels allocate nothing: the caller passes every buffer. That lets reference counting be
switched off, which would otherwise dominate short words. numba notices only changes to a cached
kernel's own file, so kernels call no kernel of another file.

Kernels cast a computed index to `np.uint64`. With a signed one, numba tests at each access whether
it is negative and counts from the end, and that test keeps a loop from being vectorised.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import config, event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic
from numpy.typing import NDArray

from .cache import KernelCache

Array = NDArray[Any]

# Floats hold only integers whose sums are exact, so reordering them changes nothing.
_OPTIONS: dict[str, Any] = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
    "_nrt": False,
}
_THIS_FILE = sha256(Path(__file__).read_bytes()).digest()


class _Kernel(CPUDispatcher):
    """Compiled even under NUMBA_DISABLE_JIT.

    Run as Python, a sum of uint8 bits would wrap at 256, and the answers would be wrong.
    """

    def compile(self, sig: Any) -> Any:
        settings: Any = config
        with global_compiler_lock:
            disabled, settings.DISABLE_JIT = settings.DISABLE_JIT, 0
            try:
                return super().compile(sig)
            finally:
                settings.DISABLE_JIT = disabled


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    compiled: Any = _Kernel(function, locals={}, targetoptions=dict(_OPTIONS))
    with suppress(RuntimeError, OSError):  # there is nowhere to write: compile in every process
        compiled._cache = KernelCache(function, _THIS_FILE)
    return compiled


def _popcount(context: Any, x: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, sig, args: builder.ctpop(args[0])


def _high_product(context: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(builder.zext(args[0], wide), builder.zext(args[1], wide))
        return builder.trunc(builder.lshr(product, ir.Constant(wide, 64)), ir.IntType(64))

    return types.int64(types.int64, types.int64), generate


popcount: Any = intrinsic(_popcount)
high_product: Any = intrinsic(_high_product)  # ⌊a · b / 2^64⌋, with a and b read as unsigned


class _Announcer(event.Listener):
    """Logs once that a slow first run is compiling, not stuck."""

    announced = False

    def on_start(self, event: Any) -> None:
        ours = event.data["dispatcher"].py_func.__module__.startswith("affixcodes")
        if ours and not self.announced:
            self.announced = True
            logging.getLogger("affixcodes").info("Compiling kernels; later runs use the cache.")

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
