"""How the phases of a called program are named outside it."""


def phase_in_call(prefix: str, phase: str) -> str:
    """Such as `hss/dense`. The phase `main` goes by the prefix alone."""
    return prefix if phase == "main" else f"{prefix}/{phase}"
