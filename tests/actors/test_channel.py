"""The channels do what trio's own do, for one receiver."""

from types import SimpleNamespace

import pytest
import trio
from trio.testing import assert_checkpoints, wait_all_tasks_blocked

from actors.channel import InboxChannel, OutboxChannel


class Receiver:
    def __init__(self, channel):
        self._channel = channel

    async def receive(self):
        return await self._channel.receive(trio.lowlevel.current_task())


@pytest.fixture(params=["ours", "trio's"])
def ends(request):
    channel = InboxChannel((), SimpleNamespace(wait_canceled=lambda task: None))
    return (channel, Receiver(channel)) if request.param == "ours" else trio.open_memory_channel(1)


async def test_it_holds_one_inbox_even_if_empty(ends):
    sender, receiver = ends
    sender.send_nowait([])
    with pytest.raises(trio.WouldBlock):
        sender.send_nowait(["second"])
    with assert_checkpoints():
        assert await receiver.receive() == []


async def test_a_waiting_task_gets_each_inbox(ends, nursery):
    (sender, receiver), heard = ends, []

    async def listen():
        while True:
            heard.append(await receiver.receive())

    nursery.start_soon(listen)
    for number in range(3):
        await wait_all_tasks_blocked()
        sender.send_nowait([number])
    await wait_all_tasks_blocked()
    assert heard == [[0], [1], [2]]


async def test_a_canceled_wait_loses_no_mail(ends, autojump_clock):
    sender, receiver = ends
    with trio.move_on_after(1) as scope:
        await receiver.receive()
    assert scope.cancelled_caught
    sender.send_nowait(["late"])
    assert await receiver.receive() == ["late"]


async def test_mail_between_a_cancellation_and_its_delivery_is_kept(ends):
    sender, receiver = ends
    async with trio.open_nursery() as nursery:
        nursery.start_soon(receiver.receive)
        await wait_all_tasks_blocked()
        nursery.cancel_scope.cancel()
        sender.send_nowait(["late"])
    with trio.fail_after(5):
        assert await receiver.receive() == ["late"]


async def test_the_outbox_hands_over_all_reports_in_order(nursery):
    outbox, heard = OutboxChannel(), []

    async def listen():
        while True:
            heard.append(await outbox.receive_all())

    nursery.start_soon(listen)
    for reports in ("ab", "c"):
        await wait_all_tasks_blocked()
        for report in reports:
            outbox.send_nowait(report)
    await wait_all_tasks_blocked()
    assert heard == [["a", "b"], ["c"]]


async def test_a_canceled_wait_loses_no_report(autojump_clock):
    outbox = OutboxChannel()
    with trio.move_on_after(1):
        await outbox.receive_all()
    outbox.send_nowait("late")
    with assert_checkpoints():
        assert await outbox.receive_all() == ["late"]
