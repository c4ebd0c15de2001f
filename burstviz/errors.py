"""The errors that burstviz raises on purpose."""


class InputError(ValueError):
    """Bad input. The message says what is wrong, where, and what would work."""


class TooLargeError(InputError):
    """Input beyond a documented limit. The message gives the limit and what to use instead."""
