"""JSON with errors that name the line, and its values as labels."""

import json
import re
from collections import Counter
from collections.abc import Hashable
from typing import Any

from localcolor.files.text.source import Source, shown

OPENING = re.compile(rb'\s*(\{\s*["}]|\[\s*([{\[\]"]|-?[0-9]+\s*,))')


def parse(source: Source, *, distinct_keys: bool = False) -> Any:
    def checked(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise source.error(None, f"{shown(key)} is listed twice. Keep one entry.")
        return found

    text, hook = source.data.decode(), checked if distinct_keys else None
    try:
        value = json.loads(text, object_pairs_hook=hook, strict=False)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        remedy = "The file seems cut off." if cut else "Correct it."
        fault = error.msg.removesuffix(" at").removesuffix(" starting")
        reason = f"not valid JSON: {fault} at column {error.colno}. {remedy}"
        raise source.error(error.lineno, reason) from None
    except UnicodeError:
        raise source.error(None, "a \\u escape is half of a character. Correct it.") from None
    except RecursionError:
        raise source.error(None, "the JSON is nested over the limit.") from None
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        raise source.error(None, "a number's length is over the limit.") from None
    return value


def cell_value(cell: str) -> Any:
    """A table's cell as JSON if it is that, with Booleans as pandas and R spell them; else text."""
    try:
        return json.loads(cell.lower() if cell.lower() in ("true", "false") else cell)
    except (ValueError, RecursionError):
        return cell


def hashable(value: Any, depth: int = 20) -> Hashable | None:
    """A value as the label that networkx wrote it from, where lists were tuples; or None."""
    if isinstance(value, list) and depth:
        return tuple(hashable(item, depth - 1) for item in value)
    return None if isinstance(value, dict | list) else value
