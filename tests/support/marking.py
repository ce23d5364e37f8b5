"""Marks one answer to an exercise of the shipped lessons, in this process."""

from autograder.authoring.audit.bench import mark_in, namespace_with
from so3ref.exercises import catalogue


def names_with(exercise, code):
    """A kernel's names after the lesson's model answers, with `code` in place of one."""
    return namespace_with(catalogue.lesson_of(exercise).name, {exercise: code})


def mark_code(exercise, code, *, seed):
    return mark_in(names_with(exercise, code), exercise, seed=seed)
