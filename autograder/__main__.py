"""`python -m autograder` is the `so3` command."""

from autograder.cli import main

if __name__ == "__main__":
    main(prog_name="so3")
