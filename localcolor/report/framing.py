"""Cuts the stream of log lines into frames, in memory that does not grow with the log.

Messages are sampled, and the samples are halved whenever there are too many in all. Frames are
joined in pairs whenever there are too many of them.
"""

from heapq import heappop, heappush
from random import Random
from typing import Protocol

from localcolor.explain.captions import Captions
from localcolor.explain.vocabulary import Vocabulary
from localcolor.logs.reader import Line
from localcolor.logs.schema import is_link_fault
from localcolor.model.wording import many
from localcolor.report.frame import DrawnMessage, ReplayFrame, Sample, Silence, may_call

MOST_FRAMES = 10_000
SAMPLE_SIZE = 2_000
"""Messages drawn per kind and round."""
MOST_MESSAGES = 500_000
Samples = dict[tuple[str, str], Sample]


class Scene(Protocol):
    """What is drawn: all vertices, or groups of them."""

    def add_vertex(self, line: Line) -> None: ...

    def see(self, line: Line, frame: ReplayFrame, first_commit: bool) -> None:
        """Take in a vertex's event, or a fault."""

    def drawn(self, message: Line) -> DrawnMessage: ...

    def close(self, frame: ReplayFrame) -> None:
        """All lines of the frame's round have been seen."""


class Framer:
    def __init__(self, header: Line, scene: Scene) -> None:
        self._scene, self._random = scene, Random(0)
        self._frames: list[ReplayFrame] = []
        self._frame = ReplayFrame(0, 0, "", header["vertices"])
        self._captions, self._vocabulary = Captions(header), Vocabulary(header)
        self._phase, self._phase_start = "", 0
        self._may_call = may_call(header)
        self.calls: set[str] = set()
        """The phase in which each call begins, which the names of its other phases extend."""
        self._provisional: set[str] = set()  # The vertices that have yet to commit for good.
        self._phases: list[Line] = []  # The `phase` lines since the last frame.
        self._arrivals: dict[int, Samples] = {}  # The late messages, by the round they arrive in.
        self._arrival_rounds: list[int] = []  # The same rounds, as a heap.
        self._sample_size, self._messages = SAMPLE_SIZE, 0
        self._stride, self._room = 1, 0  # Rounds per frame, and how many more the last one takes.

    def see(self, line: Line) -> None:
        event = line["event"]
        if event == "vertex":
            self._scene.add_vertex(line)
        elif event == "phase":
            self._phases.append(line)
            del self._phases[1:-8]
        elif event not in ("start", "end"):
            if line["round"] != self._frame.round:
                self._go_to(line["round"])
            if event == "message":
                self._frame.messages += 1
                self._sample(line, self._frame.samples)
            elif event == "round":
                self._frame.messages = line["messages"]
            else:
                self._event(line)

    def finish(self, ending: Line | None, failure: int | None) -> list[ReplayFrame]:
        """A run may fail in a round of which it logged nothing. That round gets a frame too."""
        if failure is None or failure <= self._frame.round:
            self._close()
        else:
            self._go_to(failure)
            self._frame.title = "The run fails"
            self._frame.text = "The error above stops it before this round ends."
            self._frames.append(self._frame)
        self._frames[-1].text = f"{self._frames[-1].text} {self._captions.closing(ending)}".strip()
        return self._frames

    def notes(self) -> list[str]:
        if self._stride == 1:
            return []
        return [
            f"Something happens in more than {MOST_FRAMES:,} rounds, so each step covers "
            f"{self._stride:,} of them, and only commits are drawn."
        ]

    def _sample(self, line: Line, samples: Samples) -> None:
        key = line["kind"], line["event"]
        sample = samples.get(key) or samples.setdefault(key, Sample(self._meaning(line)))
        if (place := sample.place(self._sample_size, self._random)) is not None:
            sample.drawn[place : place + 1] = [self._scene.drawn(line)]

    def _meaning(self, message: Line) -> str:
        """What its kind carries."""
        sentence = self._vocabulary.meaning(message["kind"], message["phase"]) or ""
        return sentence.removeprefix(f"{message['kind']}: ")

    def _event(self, line: Line) -> None:
        if is_link_fault(line):
            self._sample(line, self._frame.samples)
            if line["event"] == "delay" and "physical_round" not in line:
                self._expect(line, line["round"] + line["late"])
        self._captions.see(line)
        if self._may_call and line["event"] == "call":
            self.calls.add(line["phase"])
        first_commit = self._is_first_commit(line)
        self._frame.colored += first_commit
        self._frame.uncolored -= first_commit
        self._scene.see(line, self._frame, first_commit)

    def _is_first_commit(self, line: Line) -> bool:
        if line["event"] not in ("commit", "provisional") or "virtual_round" in line:
            return False
        first = line["vertex"] not in self._provisional
        if line["event"] == "provisional":
            self._provisional.add(line["vertex"])
        else:
            self._provisional.discard(line["vertex"])
        return first

    def _expect(self, delay: Line, round: int) -> None:
        if round not in self._arrivals:
            heappush(self._arrival_rounds, round)
        self._sample(delay | {"event": "arrival"}, self._arrivals.setdefault(round, {}))

    def _go_to(self, round: int) -> None:
        """A round in which late messages arrive gets a frame, even if the log has no line of it."""
        self._close()
        while self._arrival_rounds and self._arrival_rounds[0] < round:
            self._open(self._arrival_rounds[0])
            self._close()
        self._open(round)

    def _open(self, round: int) -> None:
        silences, start = [], self._frame.round + 1
        if round < start:
            raise ValueError(f"round {round} comes after round {start - 1}")
        while self._phases and self._phases[0]["round"] <= round:
            line = self._phases.pop(0)
            silences.append(Silence(start, line["round"] - 1, self._phase))
            start, self._phase, self._phase_start = line["round"], line["phase"], line["round"]
        silences.append(Silence(start, round - 1, self._phase))
        silences = [silence for silence in silences if silence.first <= silence.last]
        self._frame = ReplayFrame(round, round, self._phase, self._frame.uncolored, silences)
        if self._arrival_rounds[:1] == [round]:
            self._frame.samples = self._arrivals.pop(heappop(self._arrival_rounds))

    def _close(self) -> None:
        frame = self._frame
        self._scene.close(frame)
        frame.title, frame.text = self._captions.close(
            frame.round, frame.phase, self._phase_start, frame.messages
        )
        if late := sum(each.total for key, each in frame.samples.items() if key[1] == "arrival"):
            frame.text += f" {many(late, 'late message arrives', 'late messages arrive')}."
        if self._stride > 1:
            frame.drop_details()
        if self._room:
            self._frames[-1].absorb(frame)
            self._room -= 1
            return
        if len(self._frames) > MOST_FRAMES:
            self._join_pairs()
        self._frames.append(frame)
        self._room = self._stride - 1
        self._messages += _messages_in(frame)
        if self._messages > MOST_MESSAGES:
            self._thin()

    def _join_pairs(self) -> None:
        """Frame 0 stays as it is."""
        frames = self._frames
        for earlier, later in zip(frames[1::2], frames[2::2], strict=True):
            earlier.absorb(later)
        del frames[2::2]
        self._stride *= 2

    def _thin(self) -> None:
        self._sample_size = max(1, self._sample_size // 2)
        for frame in self._frames:
            for sample in frame.samples.values():
                sample.thin(self._sample_size, self._random)
        self._messages = sum(map(_messages_in, self._frames))


def _messages_in(frame: ReplayFrame) -> int:
    """A message with a long content counts as several."""
    samples = frame.samples.values()
    return sum(1 + len(each.text) // 100 for sample in samples for each in sample.drawn)
