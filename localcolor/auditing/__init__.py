"""Checks runs of the paper's algorithm against the paper's claims. It only observes.

`ground_truth` has what follows from the real input, and `trace` what the vertices logged in a run.
`structure`, `surplus`, `dense` and `shattering` have the checks, as pure functions of those two.
`schedules` has what is promised at sizes that cannot be run.
"""
