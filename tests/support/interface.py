"""Describes the public functions and commands of whichever so3ref is on the path.

Run it on a release to get the "functions" and "commands" of that release's JSON file.
"""

import inspect
import json

import click

import so3ref
import so3ref.exercises
import so3ref.scenes
from autograder.cli import main


def functions():
    """Each one's parameters, as they stand in its signature without their types."""
    found = {}
    for module in (so3ref, so3ref.exercises, so3ref.scenes):
        for name in (name for name in module.__all__ if callable(getattr(module, name))):
            parameters = inspect.signature(getattr(module, name)).parameters.values()
            found[f"{module.__name__}.{name}"] = [
                f"{each.kind.name} {each.replace(annotation=each.empty)}" for each in parameters
            ]
    return found


def commands():
    """What each flag takes, and each argument, which goes by its place."""
    found = {}
    context = click.Context(main)
    for name in main.list_commands(context):
        command = main.get_command(context, name)
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        found[name] = {
            word: _takes(each)
            for each in command.params
            for word in ([f"argument {arguments.index(each)}"] if each in arguments else each.opts)
        }
        if command.context_settings.get("ignore_unknown_options"):
            found[name]["other flags"] = ["passed on"]
    return found


def _takes(parameter):
    """Words for what may be given. A later release may add some, and drop none."""
    kind = "no value" if getattr(parameter, "is_flag", False) else parameter.type.name
    may = {
        "left out": not parameter.required,
        "repeated": parameter.multiple or parameter.nargs == -1,
        "bare": isinstance(getattr(parameter, "flag_value", None), int),
    }
    return [kind, *getattr(parameter.type, "choices", ()), *(word for word in may if may[word])]


if __name__ == "__main__":
    print(json.dumps({"functions": functions(), "commands": commands()}))
