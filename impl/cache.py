"""numba's cache of compiled kernels, made safe: damage or a full disk costs only a compilation."""

import pickle
from contextlib import suppress
from hashlib import sha256
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.serialize import dumps


class KernelCache(FunctionCache):
    def __init__(self, function: Any, compiled_by: bytes) -> None:
        """`compiled_by` is whatever else, beside the function's file, shapes the machine code."""
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp(), compiled_by
        self._cache_file = _CheckedFiles(self._cache_file, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes may raise anything
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


class _CheckedFiles:
    """Each entry carries a checksum, and says what it was compiled from.

    numba writes an index first and the machine code after it. If the second write fails, or two
    processes race, the index names the code of an older source or of other argument types.
    """

    def __init__(self, files: Any, stamp: Any) -> None:
        self._files, self._stamp, self.flush = files, stamp, files.flush

    def save(self, key: Any, data: Any) -> None:
        payload = dumps((self._stamp, key, data))
        entry = sha256(payload).digest(), payload
        try:
            self._files.save(key, entry)
        except Exception:  # a damaged index cannot be added to
            self.flush()
            self._files.save(key, entry)

    def load(self, key: Any) -> Any:
        digest, payload = self._files.load(key) or (None, b"")
        if digest != sha256(payload).digest():
            return None
        stamp, stored_key, data = pickle.loads(payload)
        return data if (stamp, stored_key) == (self._stamp, key) else None
