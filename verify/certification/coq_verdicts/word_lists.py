"""Writes a code in Coq as the list of its words."""

from collections.abc import Sequence

from ....spec.model import Word
from .subject import Argument, Definitions, Subject, far_apart, membership
from .text import harmless, word_text, wrapped

MOST_WORDS, MOST_BITS = 2**15, 2**21
_WORDS_ON_A_PAGE = 32
_WORDS_IN_A_PART = 128  # Coq reads a list by recursion, and its stack is small


class WordList(Subject):
    def __init__(self, words: Sequence[Word], origin: str) -> None:
        self._words, self._origin = words, origin
        self._h, self._n = len(words[0]), len(words[0][0])

    def definitions(self) -> Definitions:
        words, code = self._words, "Definition C : code := listed words."
        about = f"The {len(words)} words of {harmless(self._origin)}"
        if len(words) <= _WORDS_ON_A_PAGE:
            return Definitions([wrapped(f"(* {about}. *)", "   "), _list("words", words), code])
        starts = range(0, len(words), _WORDS_IN_A_PART)
        parts = [_list(f"from_{i}", words[i : i + _WORDS_IN_A_PART]) for i in starts]
        whole = wrapped(f"Definition words := {' ++ '.join(f'from_{i}' for i in starts)}.")
        first = "".join(f"     {word_text(word)}\n" for word in words[:4])
        comment = wrapped(f"(* {about} stand in Words.v. The first are:", "   ") + f"\n{first}*)"
        return Definitions([comment, code], words=[*parts, whole])

    def member(self, name: str, word: Word) -> Argument:
        check = membership(name, f"{name} \\in words")
        return Argument(check.name, [check])

    def proofs_that_it_corrects(self, t: int) -> list[Argument]:
        check = far_apart(self._h, self._n, t, "words")
        term = f"@words_correct {self._h} {self._n} {t} words {check.name}"
        return [Argument(term, [check], summary="by comparing all pairs of the listed words")]


def _list(name: str, words: Sequence[Word]) -> str:
    lines = ";\n".join(wrapped(f"  {word_text(word)}", "      ") for word in words)
    return f"Definition {name} : seq word := [::\n{lines}]."
