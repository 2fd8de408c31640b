"""Making the runs of a comparison in worker processes, on this machine or on MPI ranks."""
