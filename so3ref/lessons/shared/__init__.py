"""What several lessons use.

    turns, start_draws, axis_draws, matrix_draws   inputs
    judges, shortcuts                              what is right, and what counts as borrowed
    mistakes, symptoms, chance                     how a wrong answer is recognised
    planted                                        parts of the Verify exercises
    drawing                                        pieces of scenes and figures

A change to an input or a judge here changes marks in every lesson that imports it.
"""
