"""Reference library for 3D rotations."""
