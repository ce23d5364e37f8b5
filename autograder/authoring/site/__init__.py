"""A course as a static site: the book, the demos, and JupyterLite."""
