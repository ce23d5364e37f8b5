"""One module per subcommand of `so3`, each with a click command named `command`.

`so3 --help` loads them all, so they import anything heavier than click inside the command.
"""
