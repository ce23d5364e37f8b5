"""The files that are written from a class's standing: tables, feedback and the class page.

`writing.refresh` writes them all. Nothing here decides a mark.
"""
