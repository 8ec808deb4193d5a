"""How a job talks to whoever started it."""


class Feedback:
    """Takes a job's messages and progress. This one drops them; each door has a subclass that shows them."""

    def info(self, message: str) -> None:
        """Take a line for the log."""

    def warn(self, message: str) -> None:
        """Take something that the user should look at."""

    def progress(self, fraction: float) -> None:
        """Take the share of the job that is done, from 0 to 1."""

    def cancelled(self) -> bool:
        """Whether the user has asked to stop."""
        return False
