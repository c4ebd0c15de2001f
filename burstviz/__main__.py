"""``python -m burstviz``, for when the ``burstviz`` command is not on the PATH."""

from .launch.command import main

if __name__ == "__main__":
    main()
