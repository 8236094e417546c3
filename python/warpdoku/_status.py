"""What became of a puzzle."""

from enum import StrEnum


class Status(StrEnum):
    """What became of a puzzle. Each is equal to its word."""

    SOLVED = "solved"
    UNIQUE = "unique"
    MULTIPLE = "multiple"
    UNSOLVABLE = "unsolvable"
    TIMEOUT = "timeout"
    INVALID = "invalid"

    def __repr__(self) -> str:
        return repr(self.value)


# The engine gives a status as its place here, and a grade likewise; "" is for no grade.
STATUSES = tuple(Status)
GRADES = ("easy", "medium", "hard", "expert", "extreme", "")


class PuzzleError(ValueError):
    """A puzzle has no result. It is raised by functions whose results have no `status`."""

    def __init__(
        self, reason: str, status: Status = Status.INVALID, title: str | None = None
    ) -> None:
        super().__init__(reason)
        self.reason = reason
        self.status = status
        self.title = title
