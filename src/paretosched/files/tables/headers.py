"""What one header says: its field, its unit, and whether it names something that is not modelled."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from paretosched.files.tables import vocabulary
from paretosched.files.tables.vocabulary import FIELD_NAMES_RANKED, FILLERS, UNIT_WORDS, words_of

GUESS = 3
"""The rank of a header that is only likely to be the processing time."""

_LONGEST = 120
# "Due week" is a week's number, not a count of weeks.
_CALENDAR_WORDS = ("week", "woche", "semaine", "semana", "settimana", "jour", "giorno", "hour", "heure", "hora", "ora")
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]?")
_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_DATE_ORDER = re.compile(r"(dd|tt|jj|gg)\W?mm\W?[yja]{2}|(mm\W?dd\W?yy)|(yy\W?mm\W?dd)")
_UNMODELLED = {
    what: tuple(vocabulary.plain(word) + "." * word.endswith(".") for word in starts.split())
    for what, starts in vocabulary.UNMODELLED.items()
}


class Header(NamedTuple):
    """A header taken apart. `words` are those of its name, and `aside` those in brackets or of a trailing unit."""

    text: str
    words: tuple[str, ...] = ()
    aside: tuple[str, ...] = ()
    field: str | None = None
    rank: int = 0

    @property
    def unit(self) -> str | None:
        """The unit of the bare numbers below. "(h:mm)" and "(d/m/y)" state a form, not a unit."""
        units = {UNIT_WORDS[word] for word in self.aside if word in UNIT_WORDS}
        return units.pop() if len(units) == 1 and not {"mm", "y", "yy", "yyyy"} & set(self.aside) else None

    @property
    def is_minutes_and_seconds(self) -> bool:
        return self.aside in (("mm", "ss"), ("m", "ss"), ("min", "sec"), ("min", "s"))

    @property
    def date_order(self) -> str | None:
        match = _DATE_ORDER.search(self.text.lower())
        return ("dmy", "mdy", "ymd")[(match.lastindex or 1) - 1] if match else None

    @property
    def unmodelled(self) -> str | None:
        """What the header may stand for that the model lacks."""
        ended = [f"{word}." for word in (*self.words, "".join(self.words))]
        return next((what for what, starts in _UNMODELLED.items() if any(w.startswith(starts) for w in ended)), None)

    def resembles(self) -> str | None:
        """Return the field that an unknown header may have been meant for."""
        for field, words in vocabulary.HINTS.items():
            if words & set(self.words):
                return field
        key = "".join(self.words)
        known = [name for name in FIELD_NAMES_RANKED if name[0] == key[:1]] if len(key) > 4 else []
        return next((FIELD_NAMES_RANKED[name][0] for name in get_close_matches(key, known, 1, 0.85)), None)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """Return what a cell would mean as a header."""
    if len(text) > _LONGEST or not any(map(str.isalpha, text.replace("#", "n"))):
        return Header(text)
    aside = tuple(words_of(" ".join(_BRACKETS.findall(text))))
    words = tuple(words_of(_HUMP.sub(" ", _BRACKETS.sub(" ", text))))
    meaning = _look_up(words)
    if meaning is None and len(words) > 1 and words[-1] in UNIT_WORDS and words[-1] not in _CALENDAR_WORDS:
        meaning = _look_up(words[:-1])
        if meaning is None or meaning[0] != "name":
            words, aside = words[:-1], (*aside, words[-1])
        else:  # "Job hours"
            meaning = None
    if meaning is None and words[-1:] and (words[-1] in vocabulary.UNEVEN_UNITS or words[-1] in vocabulary.MASS_UNITS):
        meaning, aside = _look_up(words[:-1]), (*aside, words[-1])
        meaning = None if meaning and meaning[0] == "name" else meaning
    is_unit = words and len(words[-1]) > 3 and words[-1] in UNIT_WORDS and words[-1] not in _CALENDAR_WORDS
    if meaning is None and (is_unit or words[-1:] == ("hrs",)) and set(words[:-1]) <= FILLERS:  # "Hours"
        return Header(text, words, (*aside, words[-1]), "processing", 2)
    header = Header(text, words, aside, *(meaning or (None, 0)))
    if header.field == "weight" and vocabulary.MASS_UNITS & set(aside):
        return header._replace(field=None, words=())
    if header.field is None and _may_be_processing(header):
        return header._replace(field="processing", rank=GUESS)
    return header


def _look_up(words: tuple[str, ...]) -> tuple[str, int] | None:
    for key in ("".join(words), "".join(word for word in words if word not in FILLERS)):
        singular = key.removesuffix("s") if len(key) > 3 else key
        if meaning := FIELD_NAMES_RANKED.get(key) or FIELD_NAMES_RANKED.get(singular):
            return meaning
    return None


def _may_be_processing(header: Header) -> bool:
    words = set(header.words)
    if (
        len(header.words) > 4
        or words & vocabulary.OTHER_TIMES
        or header.unmodelled not in (None, "a choice of machine")
    ):
        return False
    return bool(words & vocabulary.TIME_WORDS or header.unit) and header.resembles() in (None, "processing")
