"""Print pip constraints that hold each direct dependency at its minimum in pyproject.toml."""

import re
import tomllib

from environment import ROOT


def constraints() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    found = (re.match(r"([\w.-]+)>=([\w.]+)", each) for group in groups for each in group)
    return sorted({f"{match[1]}=={match[2]}" for match in found if match})


if __name__ == "__main__":
    print(*constraints(), sep="\n")
