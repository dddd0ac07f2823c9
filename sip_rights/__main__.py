"""The entry point of `sip-rights` and of `python -m sip_rights`."""

from sip_rights.cli.main import main

if __name__ == "__main__":
    main()
