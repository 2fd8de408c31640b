"""Two colors such that every vertex has both among its neighbors, by the Lovász local lemma.

After Moser and Tardos, and Chung, Pettie and Su. Each vertex draws a color. A vertex is violated if
its neighbors all drew the same, and it then has them draw again. But two violated vertices within
two hops may share a neighbor, so a vertex goes ahead only if its ID is the least among those.

A satisfied vertex can become violated again, and nobody sees when all are satisfied. So the number
of iterations is fixed, and the result may be wrong. Try regular graphs of degree 6 to 12.
"""

import localcolor


async def least_violated(node):
    if node.input:
        node.broadcast("violated")
    rivals = await node.end_round()
    node.commit(node.input and all(node.id < other for other, _ in rivals))


async def both_colors(node, iterations=20):
    color = node.random.choice([1, 2])
    for _ in range(iterations):
        node.broadcast(color)
        violated = len({theirs for _, theirs in await node.end_round()}) == 1
        node.show(f"{color}!" if violated else color)
        # Every vertex of this call commits in its first round, so all return together.
        if await localcolor.call(node, least_violated, input=violated, distance=2):
            node.log("chosen")
            node.broadcast("draw again")
        if await node.end_round():
            color = node.random.choice([1, 2])
            node.log("drew", value=color)
    node.show(None)
    node.commit(color)


def check(graph, outputs):
    assert all({outputs[other] for other in graph[vertex]} == {1, 2} for vertex in graph)
