"""generate.py LIBRARY: writes evoscheme/_commands.py, a typed function for each of the program's commands."""

import ctypes
import json
import sys
import textwrap
from pathlib import Path
from typing import Any

WIDTH = 110
TARGET = Path(__file__).parent / "evoscheme" / "_commands.py"

HEAD = '''"""A function for each command. Do not edit: `./run python-commands` writes this from the tables in src/cli."""

from typing import cast, overload

from ._inputs import Data, Spectrum
from ._keywords import Numbers, Real, Variations, run
from ._progress import ProgressCallback
from ._results import Comparison, Result, Scheme
from ._schemes import Path, SchemeLike
'''

# By what an option takes, as src/python/tables.c names it.
TYPES = {
    "flag": "bool",
    "count": "int",
    "real": "Real",
    "text": "str",
    "numbers": "Numbers",
    "path": "Path",
    "history": "bool | Path",
    "data": "Data",
    "spectrum": "Spectrum",
    "scheme": "SchemeLike",
    "variations": "Variations",
}

# By a command's first word: its parameters before the keywords, the operands that they make, what it returns,
# and whether it reports progress.
SHAPES = {
    "check": (["*schemes: SchemeLike"], "schemes", "Scheme | Comparison", True),
    "export": (["scheme: SchemeLike", "/", "*"], "[scheme]", "str", False),
    "study": (['part: str = "all"', "*"], "[part]", "Result", True),
    "list": (["*"], "[]", "Result", False),
    "sweep": (["*"], "[]", "Result", True),
    "design": (["*"], "[]", "Scheme", True),
    "evolve": (["*"], "[]", "Scheme", True),
}
CHECK_OVERLOADS = [
    (["scheme: SchemeLike", "/", "*"], "Scheme"),
    (["first: SchemeLike", "second: SchemeLike", "/", "*others: SchemeLike"], "Comparison"),
]


def function_name(command: str) -> str:
    return "list_schemes" if command == "list" else command.replace(" ", "_")


def parameter(keyword: str, option: dict[str, Any]) -> str:
    annotated = f"{keyword}: {TYPES[option['takes']]}"
    if option["required"]:
        return annotated
    return f"{annotated} = False" if option["takes"] == "flag" else f"{annotated} | None = None"


def signature(name: str, parameters: list[str], returned: str) -> str:
    return f"def {name}(\n" + "".join(f"    {each},\n" for each in parameters) + f") -> {returned}:"


def wrapped(words: str, indent: int, hanging: int = 0) -> str:
    escaped = words.replace("\\", "\\\\")
    lead = " " * indent
    return textwrap.fill(escaped, WIDTH, initial_indent=lead, subsequent_indent=lead + " " * hanging) + "\n"


def docstring(name: str, command: dict[str, Any], reports: bool) -> str:
    summary = command["summary"]
    lines = f'    """{summary[0].upper()}{summary[1:]}, as `evoscheme {name}` does.\n\n'
    lines += wrapped(command["description"], 4) + "\n    Args:\n"
    for keyword, option in command["options"].items():
        value = f" ({option['value']})" if option["value"] else ""
        lines += wrapped(f"{keyword}{value}: {option['help']}", 8, 4)
    if reports:
        lines += wrapped("progress: gets a Progress ten times a second, and returns True to stop", 8)
    return lines + '    """\n'


def function(name: str, command: dict[str, Any]) -> str:
    leading, operands, returned, reports = SHAPES[name.split()[0]]
    keywords = [parameter(keyword, option) for keyword, option in command["options"].items()]
    keywords += ["progress: ProgressCallback | None = None"] * reports
    source = ""
    for parameters, overloaded in CHECK_OVERLOADS if name == "check" else []:
        source += f"@overload\n{signature(name, parameters + keywords, overloaded)} ...\n"
    source += signature(function_name(name), leading + keywords, returned) + "\n"
    source += docstring(name, command, reports) + "    keywords = {\n"
    for keyword in [*command["options"], *["progress"] * reports]:
        source += f'        "{keyword}": {keyword},\n'
    return source + f'    }}\n    return cast({returned}, run("{name}", {operands}, keywords))\n'


def module(commands: dict[str, Any]) -> str:
    public = {name: command for name, command in commands.items() if command["public"]}
    names = "".join(f'    "{name}",\n' for name in sorted(map(function_name, public)))
    functions = (function(name, command) for name, command in public.items())
    return "\n\n".join([f"{HEAD}\n__all__ = [\n{names}]\n", *functions])


def tables(path: str) -> Any:
    """Without the package, which cannot be imported until this has run."""
    library = ctypes.CDLL(path)
    library.evs_call_new.restype = library.evs_call_result.restype = ctypes.c_void_p
    library.evs_result_json.restype = ctypes.c_char_p
    call = ctypes.c_void_p(library.evs_call_new())
    library.evs_call_run(call, b"tables", (ctypes.c_char_p * 1)(), None, None, None)
    return json.loads(library.evs_result_json(ctypes.c_void_p(library.evs_call_result(call))))["commands"]


if __name__ == "__main__":
    TARGET.write_text(module(tables(sys.argv[1])), encoding="utf-8")
