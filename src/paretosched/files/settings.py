"""Settings files: the options of ``solve`` as TOML. docs/planners/weekly.md describes the format."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paretosched.files.atomic import PathLike, whole_file
from paretosched.files.jobs import read_file
from paretosched.files.option_kinds import OPTIONS, as_list, check_option, column_choices
from paretosched.files.shop_options import is_path
from paretosched.files.toml_text import parse_toml, toml_line
from paretosched.model.errors import InputError, did_you_mean, printable, quote

FORMAT = 1
"""A new option needs no new format, since a release that does not know it refuses it by name. A new meaning does."""

_FORMAT_KEY = "settings-format"
_HEAD = "# Options for: paretosched solve FILE --settings THIS_FILE\n# Paths are relative to this file.\n"
_TABLES = ("machines", "changeovers")
_OFTEN_WHOLE = ("machines", "changeovers", "deadline", "time_limit", "pick")
_KEYWORDS = {"columns": "column", "operator_breaks": "operator_break"}  # As Python calls them.


@dataclass(frozen=True)
class Options:
    """The options of one run, by their names in `OPTIONS`. Those that are not given are missing.

    Attributes
    ----------
    place
        What to call the settings file, if there is one.
    stored, replaced
        The options whose values are that file's, and those of its options that were given anew.
    """

    values: dict[str, Any]
    place: str = ""
    stored: tuple[str, ...] = ()
    replaced: tuple[str, ...] = ()

    @classmethod
    def of(cls, given: Mapping[str, Any], settings: PathLike | None) -> "Options":
        """Lay the given options over those of a settings file.

        An option replaces the file's as a whole, but for columns, which go field by field. An empty one unsets it.
        """
        given = {name: value for name, value in given.items() if value is not None}
        if settings is None:
            return cls(given)
        stored = read_settings(settings)
        values = stored | given
        replaced = [name for name in stored if name in given]
        for name in replaced:
            if all(isinstance(each, str) and not each for each in as_list(given[name])):
                del values[name]
            elif name == "column":
                values[name] = column_choices(stored[name]) | column_choices(given[name])
        return cls(values, printable(str(settings)), tuple(name for name in stored if name not in given), (*replaced,))

    def note(self, unused: Iterable[str] = ()) -> str:
        """Return a line that says what the settings file adds to the command line, and what it does not."""
        unused = [name for name in unused if name in self.stored]
        groups = {
            "sets": [name for name in self.stored if name not in unused],
            "changed by the command line:": self.replaced,
            "not used here:": unused,
        }
        parts = [f"{words} {', '.join(map(_key, names))}" for words, names in groups.items() if names]
        return f"{self.place}: {'; '.join(parts) or 'sets nothing'}"

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        """Name the settings file in an error about an option that it gave."""
        try:
            yield
        except InputError as error:
            subject, colon, cause = str(error).partition(": ")
            if colon and (name := option_name(subject.removeprefix("--"))) in self.stored:
                raise InputError(f"{self.place}, {_key(name)}: {cause}") from None
            raise


def read_settings(path: PathLike) -> dict[str, Any]:
    """Return the options in a file, with its paths as they are seen from the current folder."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"settings must be the path of a TOML file, not {type(path).__name__}.")
    place, folder = printable(str(path)), os.path.dirname(path)
    values = parse_settings(read_file(Path(path), place), place)
    return _with_paths(values, folder, lambda text: os.path.join(folder, _at_home(text)))


def parse_settings(data: bytes, place: str) -> dict[str, Any]:
    """Return the options in the bytes of a settings file, by their names in `OPTIONS`."""
    entries = parse_toml(data, place)
    format = entries.pop(_FORMAT_KEY, FORMAT)
    if type(format) is not int or format != FORMAT:
        raise InputError(
            f"{place}: its {_FORMAT_KEY} is {quote(format)}, but this version reads format {FORMAT}. "
            "Upgrade paretosched, or save the settings again."
        )
    values: dict[str, Any] = {}
    for key, value in entries.items():
        name = option_name(key)
        if name not in OPTIONS:
            raise _unknown_key(key, value, place)
        if name in values:
            raise InputError(f"{place}: {_key(name)} is given twice, once as {quote(key)}. Remove one.")
        check_option(name, value, f"{place}, {key}")
        values[name] = value
    return values


def _unknown_key(key: str, value: Any, place: str) -> InputError:
    if option_name(key) in ("file", "settings", "save_settings"):
        advice = " Give it on the command line."
    elif isinstance(value, dict) and any(option_name(inner) in OPTIONS for inner in value):
        advice = " Options stand at the top of the file, under no heading."
    else:
        advice = did_you_mean(key[:100].lower(), map(_key, OPTIONS)) or " See paretosched solve --help."
    return InputError(f"{place}: {quote(key)} is no option that a settings file can hold.{advice}")


def check_target(path: str, inputs: Iterable[str]) -> None:
    """Refuse a path for the settings that would cost another file. An input ``-`` is standard input."""
    place = printable(path)
    for source in inputs:
        if _is_same_file(path, 0 if source == "-" else source):
            raise InputError(f"{place}: this is an input file, which is never overwritten. Choose another name.")
    if "\0" in path or not path.lower().endswith(".toml"):
        raise InputError(f"--save-settings {place}: settings are TOML. Give a name that ends in .toml.")
    if not os.path.isfile(path):
        return
    if not os.access(path, os.W_OK):
        raise InputError(f"{place}: there is no permission to write it. Choose another name or folder.")
    keys: set[str] = set()
    with suppress(InputError):
        keys = set(map(option_name, parse_toml(read_file(Path(path), place), place)))
    if keys and keys.isdisjoint({*OPTIONS, option_name(_FORMAT_KEY)}):
        raise InputError(f"{place}: this is not a file of settings, so it is kept. Choose another name.")


def write_settings(values: Mapping[str, Any], path: str) -> None:
    """Save options, whole or not at all, with their paths as they are seen from the new file."""
    values = _with_paths(values, "", lambda text: _seen_from(os.path.dirname(path), text))
    data = settings_bytes(values, path)
    with whole_file(path) as file:
        file.write(data)


def settings_bytes(values: Mapping[str, Any], path: str) -> bytes:
    """Return the file that holds these options, with their paths as they are. `path` is for messages."""
    lines = [toml_line(_key(name), _plain(name, values[name])) for name in OPTIONS if name in values]
    try:
        return "".join([_HEAD, toml_line(_FORMAT_KEY, FORMAT), *lines]).encode()
    except UnicodeEncodeError as error:
        line = error.object[error.object.rfind("\n", 0, error.start) + 1 :].partition("\n")[0]
        raise InputError(f"{printable(path)}: {quote(line)} is not UTF-8, so it cannot be saved. Retype it.") from None


def _plain(name: str, value: Any) -> Any:
    """The command line's "2" is saved as 2."""
    is_digits = name in _OFTEN_WHOLE and isinstance(value, str) and value.isdecimal() and len(value) < 10
    return int(value) if is_digits and str(int(value)) == value else value


def _with_paths(values: Mapping[str, Any], folder: str, move: Callable[[str], str]) -> dict[str, Any]:
    """Return the options with each path changed. They are now seen from `folder`."""
    moved = dict(values)
    for name in _TABLES:
        if isinstance(text := values.get(name), str) and is_path(_at_home(text), folder):
            moved[name] = move(text)
    if values.get("from"):
        moved["from"] = move(values["from"])
    if "out" in values:
        moved["out"] = list(map(move, as_list(values["out"])))
    return moved


def _at_home(path: str) -> str:
    return os.path.expanduser(path) if path.startswith("~/") else path


def _seen_from(folder: str, path: str) -> str:
    """An absolute path stays so, unless it is within the folder: then the folder can be moved as a whole."""
    with suppress(ValueError):
        return Path(path).absolute().relative_to(Path(folder).absolute()).as_posix()
    real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    with suppress(ValueError):  # On another drive.
        real = os.path.relpath(real, os.path.realpath(folder))
    return Path(path if os.path.isabs(path) else real).as_posix()


def _is_same_file(path: str, other: str | int) -> bool:
    try:
        return os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def option_name(key: str) -> str:
    name = key.replace("-", "_")
    return _KEYWORDS.get(name, name)


def _key(name: str) -> str:
    return name.replace("_", "-")
