"""Sources: the finite sets from which constructions build codewords, numbered by messages."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import prod
from random import Random
from typing import Any, Generic, TypeVar

Item = TypeVar("Item")


class Source(ABC, Generic[Item]):
    """A finite set, of which 2^k members carry a message."""

    @property
    @abstractmethod
    def size(self) -> int: ...

    @property
    def k(self) -> int:
        return self.size.bit_length() - 1

    @abstractmethod
    def __iter__(self) -> Iterator[Item]: ...

    @abstractmethod
    def __contains__(self, item: Item) -> bool: ...

    @abstractmethod
    def sample(self, rng: Random) -> Item:
        """A random member, whether or not it carries a message."""

    @abstractmethod
    def unrank(self, number: int) -> Item:
        """The member that carries a number below 2^k."""

    @abstractmethod
    def rank(self, item: Item) -> int:
        """The inverse of `unrank`. For a member that carries no message, any number."""


@dataclass(frozen=True)
class Digits(Source[tuple[int, ...]]):
    """All strings over {0, …, base − 1}; the first digit is the most significant."""

    base: int
    length: int

    @property
    def size(self) -> int:
        return self.base**self.length

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return product(range(self.base), repeat=self.length)

    def __contains__(self, item: tuple[int, ...]) -> bool:
        return len(item) == self.length and all(0 <= digit < self.base for digit in item)

    def sample(self, rng: Random) -> tuple[int, ...]:
        return tuple(rng.randrange(self.base) for _ in range(self.length))

    def unrank(self, number: int) -> tuple[int, ...]:
        digits = []
        for _ in range(self.length):
            number, digit = divmod(number, self.base)
            digits.append(digit)
        return tuple(reversed(digits))

    def rank(self, item: tuple[int, ...]) -> int:
        number = 0
        for digit in item:
            number = number * self.base + digit
        return number


@dataclass(frozen=True)
class Product(Source[tuple[Any, ...]]):
    """One member of each part; a message is the parts' messages, one after another."""

    parts: tuple[Source[Any], ...]

    @property
    def size(self) -> int:
        return prod(part.size for part in self.parts)

    @property
    def k(self) -> int:
        return sum(part.k for part in self.parts)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return product(*self.parts)

    def __contains__(self, item: tuple[Any, ...]) -> bool:
        return all(member in part for member, part in zip(item, self.parts, strict=True))

    def sample(self, rng: Random) -> tuple[Any, ...]:
        return tuple(part.sample(rng) for part in self.parts)

    def unrank(self, number: int) -> tuple[Any, ...]:
        members = []
        for part in reversed(self.parts):
            members.append(part.unrank(number % 2**part.k))
            number >>= part.k
        return tuple(reversed(members))

    def rank(self, item: tuple[Any, ...]) -> int:
        number = 0
        for member, part in zip(item, self.parts):
            number = number << part.k | part.rank(member)
        return number
