"""Any executable as a codec, over the line protocol of docs/guard.md."""

import os
import select
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from time import monotonic
from typing import Any

from ....spec.bits import format_bits
from ....spec.errors import DecodingError, InputError, Reason
from ....spec.names import spec_of

_NO_BITS = "-"
_REPLY_MARGIN = 1000  # characters of a reply beyond its bits
_GRACE_SECONDS = 1
_SUSPICIOUS_SECONDS = 0.5  # of silence, after which we look for an answer that was not flushed


class ProgramError(Exception):
    """The program broke the protocol."""


class NotFlushedError(InputError):
    """The program's answers arrive only once its input ends."""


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
        except (ProgramError, NotFlushedError):
            run.close()
            raise
        if words == ["skip"]:
            run.close()
            return None
        run.offer(words)
        return run


class _Run:
    def __init__(self, program: Program, longest_reply: int) -> None:
        self._program, self._longest, pipe = program, longest_reply, subprocess.PIPE
        self._process: Any = subprocess.Popen(shlex.split(program.command), stdin=pipe, stdout=pipe)
        self._output, self._ended = b"", False  # what it has written, and we have not yet taken
        self._opening: list[str] = []  # the first request, once it is answered
        self._suspicious = _SUSPICIOUS_SECONDS

    def offer(self, methods: Sequence[str]) -> None:
        for method in methods:
            setattr(self, method, getattr(self, f"_{method}"))

    def exchange(self, request: str) -> list[str]:
        start = monotonic()
        self._write([request])
        if not self._has_lines(1, self._suspicious):
            self._look_for_a_flush(request)
            self._has_lines(1, None)
            # A slow program is not started again for each of its answers.
            self._suspicious = 4 * (monotonic() - start)
        line, newline, self._output = self._output.partition(b"\n")
        if len(line) >= self._longest:
            raise ProgramError(f"wrote a line of {self._longest:,} characters or more")
        if not newline:
            raise ProgramError(f"the program ended with status {self.close()}, without an answer")
        self._opening = self._opening or [request]
        return line.decode(errors="replace").split()

    def _write(self, requests: Sequence[str]) -> None:
        with suppress(BrokenPipeError):  # what it wrote, or its status, says more
            self._process.stdin.write("".join(f"{request}\n" for request in requests).encode())
            self._process.stdin.flush()

    def _has_lines(self, count: int, seconds: float | None) -> bool:
        """Wait for so many lines, or for the sign that they will never come."""
        deadline, pipe = None if seconds is None else monotonic() + seconds, self._process.stdout
        while self._output.count(b"\n") < count and len(self._output) < count * self._longest:
            if self._ended:
                break
            left = None if deadline is None else max(0, deadline - monotonic())
            if not select.select([pipe], [], [], left)[0]:
                return False
            chunk = os.read(pipe.fileno(), 2**16)
            self._output, self._ended = self._output + chunk, not chunk
        return True

    def _look_for_a_flush(self, request: str) -> None:
        """Two more runs get the same request. If only the one whose input then ends answers it,
        the program is neither slow nor stuck: its answer waits in a buffer."""
        requests, start = [*self._opening, request], monotonic()
        with (
            closing(_Run(self._program, self._longest)) as ending,
            closing(_Run(self._program, self._longest)) as waiting,
        ):
            for run in (waiting, ending):
                run._write(requests)
            with suppress(OSError):
                ending._process.stdin.close()
            while not ending._has_lines(len(requests), 0.02):
                if self._has_lines(1, 0):
                    break
            answered = ending._output.count(b"\n") >= len(requests)
            patience = 1 + 3 * (monotonic() - start)
            if answered and not (
                self._has_lines(1, patience) or waiting._has_lines(len(requests), 0)
            ):
                raise NotFlushedError(
                    f"the program {self._program} answers '{request.split()[0]}' only once its "
                    f"input has ended. It must flush its output after every answer, with "
                    f"fflush(stdout) in C or flush=True in Python, and read one line at a time"
                )
            for run in (waiting, ending):
                run._process.kill()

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
