"""Running the replicates: in this process, in others on this machine, or on a dask cluster."""
