"""What the readers of benchmark files share."""

from paretosched.files.formats import Source
from paretosched.model.errors import InputError, quote


def whole_numbers(line: str, number: int, source: Source) -> list[int]:
    """Return the words of one line as integers. `number` counts lines from 1."""
    words = line.split()
    for word in words:
        if not (word.isascii() and word.removeprefix("-").isdigit() and len(word) < 19):
            raise InputError(f"{source.place}, line {number}: {quote(word)} is not a whole number of up to 18 digits.")
    return list(map(int, words))


def choose_instance(source: Source, count: int) -> int:
    """Return the index, from 0, of the instance to read among `count`. With several, the user has to choose."""
    if source.instance is None and count == 1:
        return 0
    if source.instance is None or not 1 <= source.instance <= count:
        asked = "" if source.instance is None else f", so there is no instance {source.instance}"
        raise InputError(
            f"{source.place}: the file holds {count:,} instance{'' if count == 1 else 's'}{asked}. "
            f"Choose one with --instance, from 1 to {count:,}."
        )
    return source.instance - 1
