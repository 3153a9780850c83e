"""A digest of what a Coq statement says, which ties the statement to its printed scope.

The scope of a theorem, such as "all n and t", is written in words, and Coq cannot check it. So the
table of theorems stores a fingerprint beside each scope. It covers the statement and every
definition that the statement uses, directly or not. It ignores comments, layout, and definitions
that the statement does not use.
"""

import re
from collections.abc import Iterable, Iterator
from hashlib import sha256

_TOKEN = re.compile(r"""(?:"[^"]*")|\(\*|\*\)|[\w']+|(?P<end>\.(?=\s|\Z))|\S""")
_DIGITS = 12


def fingerprint(names: Iterable[str], sources: Iterable[str]) -> str:
    """Of the definitions with these names, given the text of all the files that they rest on."""
    sentences = [sentence for source in sources for sentence in _sentences(source)]
    used, covered = set(names), set()
    while fresh := {
        index
        for index, sentence in enumerate(sentences)
        if index not in covered and _matters(sentence, used)
    }:
        covered |= fresh
        used.update(token for index in fresh for token in sentences[index])
    text = "\n".join(" ".join(sentences[index]) for index in sorted(covered))
    return sha256(text.encode()).hexdigest()[:_DIGITS]


def _matters(sentence: list[str], used: set[str]) -> bool:
    """A plain definition matters if it is used. Any other sentence may change what words mean."""
    return sentence[0] != "Definition" or len(sentence) < 2 or sentence[1] in used


def _sentences(source: str) -> Iterator[list[str]]:
    """Coq's sentences as lists of tokens, without the comments, which may be nested."""
    sentence, open_comments = [], 0
    for token in _TOKEN.finditer(source):
        if token[0] == "(*":
            open_comments += 1
        elif token[0] == "*)" and open_comments:
            open_comments -= 1
        elif not open_comments:
            sentence.append(token[0])
            if token.lastgroup == "end":
                yield sentence
                sentence = []
