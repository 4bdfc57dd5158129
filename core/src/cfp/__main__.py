"""The `cfp` command, and `python -m cfp`."""

from cfp.cli.quick_start import quick_start


def main() -> None:
    with quick_start():
        # Imported here, so that the quick start covers the importing too.
        from cfp.cli.main import run

        run()


if __name__ == "__main__":
    main()
