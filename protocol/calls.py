"""`localcolor.call`: any program as a subroutine of another.

This module checks the arguments and picks the parts, which are in `protocol.hosting`.
"""

import inspect
import math
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from numbers import Integral
from types import CoroutineType
from typing import Any, NamedTuple, cast

from actors.errors import RunError
from actors.hosting import HostNode
from actors.node import Node, Program
from protocol.basics.options import OptionError, check_options
from protocol.basics.palette import Remainder
from protocol.basics.parameters import Constants, Parameters
from protocol.catalog import BUILT_INS, REFUSALS, Algorithm, call_name, name_of
from protocol.hosting.first_call import runner_of_next_call
from protocol.hosting.packets import Signature
from protocol.hosting.relay import Relay
from protocol.hosting.sorter import MailSorter, sorter_of
from protocol.hosting.stepped import Called, Callee, SteppedGuest

Function = Callable[..., Awaitable[None]]
_DEFAULTS = Parameters()
# Equal values are one object for all vertices, which saves memory and time.
_shared_called, _shared_signature = lru_cache(256)(Called), lru_cache(256)(Signature)


class _Refused(Exception):
    """The arguments of a call are wrong. The text says how."""


class Subroutine(NamedTuple):
    """What is called."""

    name: str
    program: Program
    first_phase: str = "main"
    record: Algorithm | None = None
    """The built-in that it is, or is a variant of."""

    def start(self, node: Node) -> Awaitable[None]:
        """Start the program, now that its neighbors are known."""
        degree = len(node.neighbors)
        colors = self.record is not None and self.record.problem == "coloring"
        if node.input is ... or (colors and node.input is None):
            node.input = range(1, degree + 2)
        elif colors:
            node.input = _palette(cast(HostNode, node), self.name, node.input)
        started = self.program(node)
        if not (type(started) is CoroutineType or inspect.isawaitable(started)):
            raise _refusal(cast(HostNode, node), self.name, "that is not an async function.")
        return started


async def call(
    node: Node,
    program: str | Function,
    *,
    input: Any = ...,
    among: Iterable[int] | None = None,
    distance: int = 1,
    edges: bool = False,
    rounds: int | None = None,
    **params: Any,
) -> Any:
    """Run `program` with the neighbors, as if all began at once, and return what it commits here.

    `program` is a built-in's name, a variant, or an async function of a node. `params` are the
    options that it reads, or its keyword arguments. `input` becomes its `node.input`; by default,
    that is the palette 1..deg+1 in the graph that it runs on:

    - `among`: the subgraph of the edges that both ends name. Other vertices need not call.
    - `distance=k`: the k-th power, in which vertices within k hops are neighbors.
    - `edges=True`: the line graph. The result is a dict by neighbor, and so may `input` be.

    With `rounds=T`, it ends after exactly T virtual rounds, and returns `None` if unfinished.
    """
    if not hasattr(node, "sorter"):
        raise TypeError("call takes the node first, as in `await localcolor.call(node, 'hss')`")
    host, phase = cast(HostNode, node), node.phase
    try:
        plain = type(program) is str and not params
        target = _plain_built_in(program) if plain else _target(program, params)
        signature = _signature(host, target, among is not None, distance, edges, rounds)
        members = node.neighbors if among is None else _members(host, among)
        if edges and isinstance(input, Mapping):
            _members(host, input, "input")
    except (_Refused, OptionError) as error:
        raise _refusal(host, _name_of(program), str(error)) from None
    prefix = target.name if phase == "main" else f"{phase}/{target.name}"
    line = None if among is None else _line_of_caller()
    sorter = sorter_of(host)
    try:
        guest = _begin(sorter, target, signature, members, input, prefix, line)
        while not guest.done:
            node.phase = guest.outer_phase
            sorter.sort(await sorter.receive(math.inf))
    finally:
        node.phase = phase
    return guest.output


def call_and_commit(
    node: Node,
    target: Subroutine,
    *,
    input: Any = ...,
    among: Iterable[int] | None = None,
    distance: int = 1,
    edges: bool = False,
) -> Awaitable[None]:
    """For a pass whose output is that of a call. The commit counts under the callee's phase.

    The phases are `NAME/PHASE`, and `NAME/relay` where a vertex only relays. On a power or a line
    graph of the whole network, it must be the first thing that all vertices do: they then have a
    common start already, and the relay runs on their own nodes.
    """
    host, name = cast(HostNode, node), target.name
    signature = _shared_signature(name, among is not None, distance, edges, None)
    if among is None and (edges or distance > 1):
        called = _shared_called(name, name, name, target.first_phase, None)
        if node.logging:
            _log_call(node, target, called, signature, node.neighbors)
        node.input, node.phase = input, called.relay_phase
        return _relayed(target.start, called, signature, node)
    members, line = (node.neighbors, None) if among is None else (_members(host, among), 0)
    sorter = sorter_of(host)
    return _commit_output(sorter, _begin(sorter, target, signature, members, input, name, line))


async def _commit_output(sorter: MailSorter, guest: SteppedGuest) -> None:
    node = sorter.node
    node.phase = guest.outer_phase
    while not guest.done:
        sorter.sort(await sorter.receive(math.inf))
        node.phase = guest.outer_phase
    node.commit(guest.output)


def _begin(
    sorter: MailSorter,
    target: Subroutine,
    signature: Signature,
    members: tuple[int, ...],
    input: Any,
    prefix: str,
    line: int | None,
) -> SteppedGuest:
    """`line` is the caller's, for a call on a subgraph."""
    node, calls = sorter.node, runner_of_next_call(sorter, signature.on_subgraph)
    count = calls.count(target.name if line is None else line)
    name = target.name + (f"@{line}" if line else "") + (f"#{count + 1}" if count else "")
    if node.call_name:
        name = f"{node.call_name}/{name}"
    called = _shared_called(target.name, name, prefix, target.first_phase, signature.rounds)
    program: Program = target.start
    if signature.edges or signature.distance > 1:
        guest = SteppedGuest(node, called.relay_phase)
        guest.call_name, program = name, partial(_relayed, program, called, signature)
    else:
        guest = Callee(node, called)
    guest.neighbors, guest.input, guest.built_in = members, input, target.name in BUILT_INS
    if node.logging:
        _log_call(node, target, called, signature, members)
    calls.begin(guest, program, signature, None if line is None else (line, count))
    return guest


def _relayed(program: Program, called: Called, signature: Signature, node: Node) -> Awaitable[None]:
    return Relay(cast(HostNode, node), called, signature.distance, signature.edges).run(program)


def _log_call(
    node: Node, target: Subroutine, called: Called, signature: Signature, members: tuple[int, ...]
) -> None:
    fields: dict[str, Any] = {"program": target.name, "call": called.name}
    if target.record and target.record.name != target.name:
        fields["based_on"] = target.record.name
    if signature.on_subgraph:
        fields["members"] = members
    if signature.distance > 1:
        fields["distance"] = signature.distance
    if signature.edges:
        fields["edges"] = True
    if signature.rounds is not None:
        fields["rounds"] = signature.rounds
    node.phase = called.prefix
    node.log("call", **fields)


def _line_of_caller() -> int:
    frame = inspect.currentframe()
    caller = frame and frame.f_back and frame.f_back.f_back
    return caller.f_lineno if caller else 0


def _refusal(node: HostNode, program: str, reason: str) -> RunError:
    return node.mistake("cannot make its call in round {round}", f", of {program}: {reason}")


def _name_of(program: object) -> str:
    return program if isinstance(program, str) else call_name(name_of(program))


def _target(program: str | Function, params: dict[str, Any]) -> Subroutine:
    name, record = _name_of(program), None
    if isinstance(program, str):
        if program not in BUILT_INS:
            choices = f"Choose from {', '.join(BUILT_INS)}, or pass an async function."
            raise _Refused(REFUSALS.get(program, f"no algorithm has that name. {choices}"))
        record, function = BUILT_INS[program], _built_in(program)
    elif not callable(program):
        raise _Refused(f"expected a name or an async function, not {program!r:.60}.")
    else:
        from protocol.paper.variant import Variant

        record, function = BUILT_INS["hss"] if isinstance(program, Variant) else None, program
    if record:
        read = (*record.options, *(BUILT_INS["hss"].options if record.calls else ()))
        options = {key: params.pop(key) for key in read if key in params}
        if isinstance(program, str) and (unknown := params.keys() - {"parameters", record.calls}):
            known = ", ".join((*read, *filter(None, [record.calls]))) or "none"
            raise _Refused(f"it has no option {min(unknown)!r}. Its options: {known}.")
        params.setdefault("parameters", _parameters(options) if options else _DEFAULTS)
    bound = partial(function, **params) if params else function
    return Subroutine(name, bound, record.phases[0] if record else "main", record)


@lru_cache
def _plain_built_in(name: str) -> Subroutine:
    return _target(name, {})


@lru_cache
def _built_in(name: str) -> Function:
    return BUILT_INS[name].program


def _parameters(options: dict[str, Any]) -> Parameters:
    given = Constants(**options)
    check_options(given)
    return _shared_parameters(tuple(vars(given).items()))


@lru_cache
def _shared_parameters(options: tuple[tuple[str, Any], ...]) -> Parameters:
    """All vertices get one object, by which algorithms cache their schedules."""
    return Parameters.of(Constants(**dict(options)))


def _signature(
    node: HostNode, target: Subroutine, on_subgraph: bool, distance: Any, edges: Any, rounds: Any
) -> Signature:
    if not _is_whole(distance, 1):
        raise _Refused(f"distance must be a whole number of at least 1, not {distance!r}.")
    if rounds is not None and not _is_whole(rounds, 0):
        raise _Refused(f"rounds must be a whole number of at least 0, not {rounds!r}.")
    if node.anonymous:
        if edges or distance > 1:
            raise _Refused("edges and distance need IDs, and under ports there are none.")
        if target.record and target.record.needs_ids:
            raise _Refused("it needs IDs, and under ports there are none.")
    budget = None if rounds is None else int(rounds)
    return _shared_signature(target.name, on_subgraph, int(distance), bool(edges), budget)


def _is_whole(value: Any, least: int) -> bool:
    return (type(value) is int or isinstance(value, Integral)) and int(value) >= least


def _members(node: HostNode, given: Any, argument: str = "among") -> tuple[int, ...]:
    """The neighbors that are named, in ascending order."""
    if not isinstance(given, Iterable):
        raise _Refused(f"{argument} must list neighbors, not {given!r:.60}.")
    named = set(given)
    members = tuple(filter(named.__contains__, node.neighbors))
    if len(members) < len(named):
        stranger = min(named.difference(members), key=repr)
        raise _Refused(f"{argument} names {stranger!r}, which is not in node.neighbors.")
    return members


def _palette(node: HostNode, program: str, given: Any) -> Sequence[int]:
    """The given colors in ascending order, if they are enough."""
    palette: Sequence[int] = given
    if not (type(given) is Remainder or (type(given) is range and given.step > 0)):
        colors: list[Any] = list(given) if isinstance(given, Iterable) else [None]
        if not all(type(color) is int or isinstance(color, Integral) for color in colors):
            reason = f"input must be a palette of whole numbers, not {given!r:.60}."
            raise _refusal(node, program, reason)
        palette = tuple(sorted(set(map(int, colors))))
    if len(palette) <= len(node.neighbors):
        counts = f"{len(palette)}, and its degree in this call is {len(node.neighbors)}"
        reason = f"its palette is too short. It needs deg+1 colors, but has {counts}."
        raise _refusal(node, program, reason)
    return palette
