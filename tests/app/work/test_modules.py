"""The page joins its scripts into one scope, so only the app would notice a missing import, and only on that path."""

import re

import pytest

from tests.test_layout import PACKAGE

PAGE, APP = (sorted((PACKAGE / folder).glob("*.js")) for folder in ("report/page", "app/static"))
IMPORT = re.compile(r'^import \{([^}]*)\} from "(.*)";', re.MULTILINE)


def exports(path):
    text = path.read_text()
    lists = re.findall(r"^export (?:let|const) \[?([\w, ]+)", text, re.MULTILINE)
    return {*re.findall(r"^export (?:async )?(?:function|class) (\w+)", text, re.MULTILINE)}.union(
        *(re.findall(r"\w+", names) for names in lists)
    )


@pytest.mark.parametrize("paths", [PAGE, APP], ids=["page", "app"])
def test_a_script_imports_each_function_of_another_that_it_calls(paths):
    offered = {name for path in {*PAGE, *paths} for name in exports(path)}
    for path in paths:
        text = path.read_text()
        imported = {name for names, _ in IMPORT.findall(text) for name in re.findall(r"\w+", names)}
        called = set(re.findall(r"(?<![.\w])(\w+)\(", text))
        own = set(re.findall(r"(?:const|let|function|class) (\w+)", text))
        methods = set(re.findall(r"^  (?:static )?(\w+)\(.*\) \{$", text, re.MULTILINE))
        assert (called & offered) - own - methods - imported == set(), path.name
