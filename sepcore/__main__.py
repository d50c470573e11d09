"""Starts the command."""

import gc


def run() -> None:
    """Starting up makes many objects and no garbage, so the collector is kept off them."""
    gc.disable()
    from sepcore.cli import main

    gc.freeze()
    gc.enable()
    main(prog_name="sepcore")


if __name__ == "__main__":
    run()
