"""The users' programs that the benchmark runs."""

import localcolor


async def call_trial(node: localcolor.Node) -> None:
    node.commit(await localcolor.call(node, "trial"))


async def call_among(node: localcolor.Node) -> None:
    node.commit(await localcolor.call(node, "trial", among=node.neighbors))


async def call_twice(node: localcolor.Node) -> None:
    await localcolor.call(node, "trial")
    node.commit(await localcolor.call(node, "trial"))


async def own_trial(node: localcolor.Node) -> None:
    """Random trials, with only what every release offers."""
    free = list(node.input)
    while True:
        color = node.random.choice(free)
        node.broadcast(color)
        tries = await node.end_round()
        if not any(tried == color and sender < node.id for sender, tried in tries):
            node.commit(color)
            node.broadcast(color)
            return
        kept = {taken for _, taken in await node.end_round()}
        free = [color for color in free if color not in kept]
