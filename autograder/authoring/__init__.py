"""A course as its instructor has it: read it, build it, audit it and hand it out.

Nothing here knows of a class or its marks.
"""
