"""The templates of the HTML reports. Everything put into one is escaped unless it is Markup."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from autograder.common.text import counted, number

TEMPLATES = Environment(
    loader=PackageLoader("autograder.reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.filters.update(number=number, counted=counted)
