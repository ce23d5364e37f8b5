"""The site's JupyterLite: the notebooks, and a Python that runs them in the browser."""

from autograder.authoring.site.lite._app import build_jupyterlite, write_lite

__all__ = ["build_jupyterlite", "write_lite"]
