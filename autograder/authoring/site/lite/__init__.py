"""The site's JupyterLite: the notebooks, and a Python that runs them in the browser."""

from autograder.authoring.site.lite._app import write_lite

__all__ = ["write_lite"]
