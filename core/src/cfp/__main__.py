"""The `cfp` command, and `python -m cfp`."""

import os
import sys

from cfp.cli.garbage_collection import quick_start


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # Python could neither open nor record a file with a Chinese name. Only its start decides.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    try:
        with quick_start():
            # Imported here, so that the quick start covers the importing too.
            from cfp.cli.main import run

            run()
    except KeyboardInterrupt:
        # Ctrl-C came before there was a command to stop, or a language to say so in.
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
