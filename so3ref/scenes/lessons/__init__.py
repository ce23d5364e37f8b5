"""The scenes, one module a lesson: `l02_rotation_vector` belongs to `02_rotation_vector`."""
