"""Prints the places that Jedi's "go to definition" leads from to each sampled declaration. Arguments: CHECKOUT SAMPLE"""
import json
import math
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import jedi

root = Path(sys.argv[1])
files = subprocess.check_output(["git", "ls-files", "-z", "*.py"], cwd=root, text=True).split("\0")[:-1]
# The checkout comes first, since the same package may be installed.
project = jedi.Project(root, sys_path=[str(root / "src"), str(root), *sys.path[1:]])
scripts = {path: jedi.Script(path=root / path, project=project) for path in files}


def place(name):
    return f"{name.module_path.relative_to(root)}:{name.line}:{name.column + 1}"


def group(name):
    around = name.parent().type
    if around not in ("module", "class") or name.name.startswith("__"):
        return None
    if name.type == "class":
        return "Types"
    if name.type not in ("function", "property", "statement"):
        return None
    if around == "module":
        return "Functions and constants"
    return "Properties" if name.type == "statement" else "Methods"


def is_import(name):
    return name._name.tree_name.get_definition(import_name_always=True).type.startswith("import")


def thing(name):
    """Overloads, and the assignments to one variable or attribute, are one thing."""
    around = name.parent()
    is_attribute = name._name.tree_name is not None and name._name.tree_name.parent.type == "trailer"
    while is_attribute and around.type == "function":
        around = around.parent()
    return name.module_path, around.line, name.name


by_word = defaultdict(list)
declarations = {}
for script in scripts.values():
    for name in script.get_names(all_scopes=True, references=True):
        by_word[name.name].append((script, name))
        if name.is_definition() and not is_import(name) and group(name):
            declarations.setdefault(thing(name), name)

everything = list(declarations.values())
sampled = []
for declaration in everything[:: math.ceil(len(everything) / int(sys.argv[2]))]:
    references = []
    for script, name in by_word[declaration.name]:
        is_attribute = name._name.tree_name.parent.type == "trailer"
        if name.is_definition() and not is_import(name) and not is_attribute:
            continue
        targets = script.goto(name.line, name.column, follow_imports=True)
        if any(one.line and one.type != "module" and thing(one) == thing(declaration) for one in targets):
            references.append(place(name))
    sampled.append({"group": group(declaration), "place": place(declaration), "references": references})

json.dump({"files": files, "declarations": sampled}, sys.stdout)
