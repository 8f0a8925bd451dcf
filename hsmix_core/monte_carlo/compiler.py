"""Starting Numba ahead of need. Importing this module does not load it."""


def start_compiler() -> None:
    """Numba sets itself up at its first compilation, even of a kernel that it finds on disk."""
    import numba

    numba.njit(lambda: 0)()
