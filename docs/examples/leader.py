"""Leader election in O(diameter) rounds, with messages of one ID. The graph must be connected.

Every vertex grows a breadth-first tree, and leaves it for any tree with a smaller root. A vertex
reports to its parent once all its other neighbors are in the same tree, and its children have
reported. Only the tree of the least ID can get that far, and its root then tells everyone.
"""

from typing import NamedTuple


class Join(NamedTuple):
    root: int


class Done(NamedTuple):
    root: int


class Elected(NamedTuple):
    pass


async def elect(node):
    """This vertex's parent and children in the leader's tree. The leader's parent is None."""
    root, parent, children = node.id, None, []
    unanswered = set(node.neighbors)
    node.show({"root": root})
    node.broadcast(Join(root))
    while parent is not None or unanswered:
        inbox = await node.wait_for_mail()
        if inbox.of(Elected):
            break
        offers = [(join.root, sender) for sender, join in inbox.of(Join) if join.root < root]
        if offers:
            if parent is not None:
                node.mark(parent, None)
            (root, parent), children = min(offers), []
            unanswered = set(node.neighbors)
            node.show({"root": root})
            node.mark(parent, "tree")
            node.broadcast(Join(root), unanswered - {parent})
        answered = {sender for sender, message in inbox if message.root == root}
        children += [sender for sender, done in inbox.of(Done) if done.root == root]
        unanswered -= answered
        if answered and not unanswered and parent is not None:
            node.send(parent, Done(root))
    node.broadcast(Elected(), children)
    return parent, children


async def leader(node):
    parent, _ = await elect(node)
    node.commit(parent is None)


def check(graph, outputs):
    ids = dict(graph.nodes(data="id"))
    assert [vertex for vertex in graph if outputs[vertex]] == [min(ids, key=ids.get)]
