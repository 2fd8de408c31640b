"""`Guest` under its former name."""

import math
from collections.abc import Awaitable

from actors.node import Inbox, Node
from protocol.hosting.guest import Guest


class Layer(Guest):
    def __init__(self, node: Node, phase: str) -> None:
        super().__init__(node, phase)
        self._node = _Raw(self._outer)


class _Raw:
    def __init__(self, node) -> None:  # type: ignore
        self.__dict__["node"] = node

    def __getattr__(self, name):  # type: ignore
        return getattr(self.node, name)

    def __setattr__(self, name, value):  # type: ignore
        setattr(self.node, name, value)

    def wait_for_mail(self, until: float | None) -> Awaitable[Inbox]:
        return self.node.receive(math.inf if until is None else until, True)  # type: ignore
