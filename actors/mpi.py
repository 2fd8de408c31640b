"""Moved to `localcolor.ranks.mpi`."""

import pickle


def pack(item: object) -> bytes:
    return pickle.dumps(item, pickle.HIGHEST_PROTOCOL)
