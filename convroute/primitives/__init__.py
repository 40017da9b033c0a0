"""The compiled containers and small algorithms that the kernels share."""
