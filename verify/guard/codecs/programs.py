"""Any executable as a codec, over the line protocol of docs/guard.md."""

import shlex
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ....spec.bits import format_bits
from ....spec.errors import DecodingError, InputError, Reason
from ....spec.names import spec_of

_NO_BITS = "-"
_REPLY_MARGIN = 1000  # characters of a reply beyond its bits
_GRACE_SECONDS = 1


class ProgramError(Exception):
    """The program broke the protocol."""


@dataclass(frozen=True)
class Program:
    """A factory of codecs, each of which is one run of the command."""

    command: str

    def __str__(self) -> str:
        return self.command

    def check(self) -> None:
        try:
            words = shlex.split(self.command)
        except ValueError as error:
            raise InputError(str(error).lower()) from None
        if not words or not shutil.which(words[0]):
            raise InputError("no such executable; one in this folder is written ./NAME")
        try:
            _Run(self, 0).close()
        except OSError as error:
            raise InputError(str(error.strerror)) from None

    def __call__(self, code: str) -> "_Run | None":
        spec = spec_of(code)
        k = spec.k if spec.params.has_encoder else _NO_BITS
        run = _Run(self, spec.h * (spec.n + 1) + _REPLY_MARGIN)
        try:
            words = run.exchange(f"code {code} {spec.n} {spec.h} {spec.t} {k}")
            if words != ["skip"] and not (words and {*words} <= {"encode", "decode"}):
                raise _unexpected(words, "'encode decode', one of those two, or 'skip'")
        except ProgramError:
            run.close()
            raise
        if words == ["skip"]:
            run.close()
            return None
        run.offer(words)
        return run


class _Run:
    def __init__(self, program: Program, longest_reply: int) -> None:
        self._longest, pipe = longest_reply, subprocess.PIPE
        self._process: Any = subprocess.Popen(shlex.split(program.command), stdin=pipe, stdout=pipe)

    def offer(self, methods: Sequence[str]) -> None:
        for method in methods:
            setattr(self, method, getattr(self, f"_{method}"))

    def exchange(self, request: str) -> list[str]:
        with suppress(BrokenPipeError):  # what it wrote, or its status, says more
            self._process.stdin.write(f"{request}\n".encode())
            self._process.stdin.flush()
        line = self._process.stdout.readline(self._longest)
        if len(line) == self._longest:
            raise ProgramError(f"wrote a line of {self._longest:,} characters or more")
        if not line.endswith(b"\n"):
            raise ProgramError(f"the program ended with status {self.close()}, without an answer")
        return line.decode(errors="replace").split()

    def close(self) -> int:
        with suppress(OSError):
            self._process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        self._process.kill()
        self._process.stdout.close()
        return self._process.wait()

    def _encode(self, message: Sequence[int]) -> list[list[int]]:
        return _strings(self.exchange(f"encode {format_bits(message) or _NO_BITS}"))

    def _decode(self, received: Sequence[tuple[int, int]]) -> Any:
        pairs = "".join([f" {zeros} {ones}" for zeros, ones in received])
        words = self.exchange(f"decode {len(received)}{pairs}")
        if words[:1] != ["refused"]:
            strings = _strings(words)
            return strings[0] if len(strings) == 1 else strings
        if len(words) == 1:
            return None
        if len(words) > 2 or words[1] not in list(Reason):
            raise _unexpected(words, "one of the reasons for a refusal")
        raise DecodingError(Reason(words[1]))


def _strings(words: list[str]) -> list[list[int]]:
    if words == [_NO_BITS]:
        return [[]]
    if not words or any(word.strip("01") for word in words):
        raise _unexpected(words, "0s and 1s")
    return [[*map(int, word)] for word in words]


def _unexpected(words: list[str], wanted: str) -> ProgramError:
    return ProgramError(f"answered {' '.join(words)[:80]!r}, not {wanted}")
