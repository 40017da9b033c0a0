"""The compiled kernels: snapping, the searches and the index."""
