#!/usr/bin/env python
"""The `evoscheme` command of a wheel. It finds the program without importing the package, or NumPy."""

import os
import sys
from importlib.util import find_spec

package = find_spec("evoscheme")
for folder in (package and package.submodule_search_locations) or ():
    program = os.path.join(folder, "native", "evoscheme")
    if os.path.exists(program):
        os.execv(program, ["evoscheme", *sys.argv[1:]])
sys.exit(f"evoscheme: the package is not installed for {sys.executable}")
