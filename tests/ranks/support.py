import importlib.util
import os
import re

import pytest

needs_mpi = pytest.mark.skipif(
    not (importlib.util.find_spec("mpi4py") and os.name == "posix")
    and not os.environ.get("LOCALCOLOR_REQUIRE_ALL"),
    reason="--workers needs the mpi extra, on Linux or macOS",
)


def without_split(errors):
    return re.sub("Note: split among .*\n", "", errors)
