"""Keeps Coq's compiled files between runs, each under a digest of all that went into it."""

import os
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

_SEAL_BYTES = 32


def default_folder() -> Path | None:
    try:
        home = Path(os.environ.get("XDG_CACHE_HOME", ""))
        return (home if home.is_absolute() else Path.home() / ".cache") / "affixcodes" / "coq"
    except RuntimeError:  # this user has no home
        return None


def _seal(key: str, content: bytes) -> bytes:
    return sha256(key.encode() + content).digest()


@dataclass(frozen=True)
class Cache:
    """An entry that is stale, damaged or cut short is a miss, and so is any failure of the disk."""

    folder: Path | None

    def load(self, name: str, key: str) -> bytes | None:
        if self.folder is None:
            return None
        try:
            entry = (self.folder / name).read_bytes()
        except OSError:
            return None
        content = entry[_SEAL_BYTES:]
        return content if entry[:_SEAL_BYTES] == _seal(key, content) else None

    def save(self, name: str, key: str, content: bytes) -> None:
        """A new entry replaces the old one of the same name, so the cache does not grow."""
        if self.folder is None:
            return
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            (self.folder / name).write_bytes(_seal(key, content) + content)
