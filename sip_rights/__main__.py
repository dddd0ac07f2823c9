"""The entry of the command."""

import gc

from sip_rights.base import precompiled


def main() -> None:
    # Imports make much that lives for ever, and so does listing a large package. Searching it for garbage at the
    # default rate costs a tenth of a short run.
    gc.disable()
    with precompiled.dataclass_methods():
        from sip_rights.cli.main import run
    gc.freeze()
    gc.set_threshold(200_000)
    gc.enable()
    try:
        run()
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
