"""The program's entry point."""

import atexit
import gc


def run() -> None:
    """Run the command line as a process of its own."""
    # Imports make many objects and no garbage. Collecting during them, and again at exit, is a third of a small solve.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    from paretosched.cli import main

    main()


if __name__ == "__main__":
    run()
