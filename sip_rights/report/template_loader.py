"""Templates from folders, compiled once for an installation and not once for each run."""

from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

import jinja2

from sip_rights.base import precompiled

_OPTIONS = ("autoescape", "trim_blocks", "lstrip_blocks", "optimized", "keep_trailing_newline")


class TemplateLoader(jinja2.FileSystemLoader):
    def load(
        self, environment: jinja2.Environment, name: str, globals: MutableMapping[str, Any] | None = None
    ) -> jinja2.Template:
        source, file, is_current = self.get_source(environment, name)
        made_from = repr((jinja2.__version__, [getattr(environment, each) for each in _OPTIONS], name, source))
        code = precompiled.kept(Path(file), made_from.encode(), lambda: environment.compile(source, name, file))
        return environment.template_class.from_code(environment, code, globals or {}, is_current)
