"""What users are told when their input is at fault."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """Bad input. The message says where it is, what is wrong and, if it can, what would work."""


class InputWarning(UserWarning):
    """Input that was understood, but perhaps not as its author meant it."""


def spelled(word: Any, valid: Collection[str]) -> Any:
    """The valid name that differs from a word in letter case alone. Else the word as it is."""
    if not isinstance(word, str) or word in valid:
        return word
    meant = [name for name in valid if name.casefold() == word.casefold()]
    return meant[0] if len(meant) == 1 else word


def nearest(word: object, valid: Iterable[str]) -> str | None:
    """The valid name that a mistyped one was most likely meant to be, if any is close."""
    return next(iter(get_close_matches(str(word).lower(), list(valid), n=1)), None)


def suggest(word: object, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or else all of them."""
    names = list(valid)
    if meant := nearest(word, names):
        return f'did you mean "{meant}"?'
    return f"choose from {', '.join(names)}" if names else "there is nothing to choose here"


def excerpt(value: object, length: int = 40) -> str:
    """A user's value, short enough to stand in a message."""
    text = "nothing" if value is None else str(value)
    text = text if len(text) <= length else text[:length] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def listing(names: Iterable[str], most: int = 5) -> str:
    """Names for a sentence: "a, b and c", or the first few and how many more there are."""
    words = list(names)
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
