"""What students may see of each lesson. Solutions and simulated answers are in `solutions/`.

`l02_rotation_vector` belongs to the notebook `02_rotation_vector`. The engines find these modules
by name:

    exercises     `EXERCISES`, in an order in which each may call those before it
    scenes        the scenes that `show` and `so3 demo` know
    predictions   `PREDICTIONS`, a question for each scene
    figures       the fixed pictures in the notebook's text

Known mistakes are in `mistakes`, unless they are few. A lesson's docstring names its other modules.
Lessons import only the mathematics, the engines' two kits and `shared`, and never each other.

A project's package has its notebook's name, and no scenes. It takes its inputs from
`so3ref.recordings`.
"""
