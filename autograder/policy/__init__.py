"""The instructor's rules for a class, kept in policy.toml in the class folder."""

from autograder.policy.reading import FILE_NAME, load_policy
from autograder.policy.rules import Override, Policy

__all__ = ["FILE_NAME", "Override", "Policy", "load_policy"]
