"""What errors about MPI tell the user to do."""

INSTALL = (
    'In the checkout, run: pip install ".[mpi]" (localcolor[mpi] brings mpi4py and mpich; '
    "localcolor[mpi-site] uses the machine's own MPI)."
)
ALONE = "To run this process alone, add --workers 1."
