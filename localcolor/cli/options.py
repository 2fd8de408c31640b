"""The run options as flags, made from their declarations in `Settings`."""

import functools
import json
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from localcolor.model.run_options import RUN_OPTIONS, Settings

Command = Callable[..., Any]
Option = Callable[[Command], Command]


def json_or_text(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def _params(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, Any]:
    params: dict[str, Any] = {}
    for name, equals, value in (text.partition("=") for text in given):
        if not equals or not name.isidentifier():
            raise click.BadParameter(f"write NAME=VALUE, such as by=100, not {name + equals!r}.")
        if name in params:
            raise click.BadParameter(f"{name} is given twice. To sweep it, use compare --vary.")
        params[name] = json_or_text(value)
    return params


_REPEATABLE = {"params": _params, "crash": lambda ctx, param, given: ";".join(given) or None}
"""The flags that may be given several times, and how their values become one."""


def flag(name: str) -> Option:
    """The flag of the run option of this name."""
    declared, default = RUN_OPTIONS[name], getattr(Settings, name)
    values, more = declared.values, dict[str, Any]()
    if values.type is bool:
        more["is_flag"] = True
    else:
        more["type"] = click.Choice(values.choices) if values.choices else values.type
    if default is not None:
        more |= {"default": default, "show_default": True}
    if name in _REPEATABLE:
        more |= {"multiple": True, "callback": _REPEATABLE[name]}
    spellings = declared.flags or ["--" + name.replace("_", "-")]
    return click.option(*spellings, name, metavar=declared.metavar, help=declared.help, **more)


def bundled_options(argument: str, kind: Any, *options: Option) -> Option:
    """Add `options`. All that are named like a field of the dataclass arrive as one `argument`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def bundled(*args: Any, **kwargs: Any) -> Any:
            names = [field.name for field in fields(kind) if field.name in kwargs]
            bundle = kind(**{name: kwargs.pop(name) for name in names})
            return command(*args, **{argument: bundle}, **kwargs)

        decorated: Command = bundled
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def settings_options(*names: str) -> Option:
    """Add the flags of these run options. The command gets them as one argument, `settings`."""
    return bundled_options("settings", Settings, *map(flag, names))
