"""The errors that are meant for users. Both doors show their text as it is, without a traceback."""


class WindgroveError(Exception):
    """A job could not be done, for a reason that the message gives."""


class InputError(WindgroveError, ValueError):
    """An input cannot be used. The message names the parameter, the file or feature, the cause and the remedy."""


class NoDesignError(WindgroveError):
    """The inputs are sound, but no design exists or none was found."""


class CancelledError(WindgroveError):
    """The user stopped the job before it had anything to return."""
