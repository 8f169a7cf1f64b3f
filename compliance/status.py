"""What can be said of a subject under a rule."""

from enum import StrEnum


class Status(StrEnum):
    """Worst first."""

    FAIL = "fail"
    NO_DATA = "no-data"
    REVIEW = "review"
    ADVISORY = "advisory"
    WAIVED = "waived"
    ATTESTED = "attested"
    PASS = "pass"


# 0 is the worst.
RANK = {status: rank for rank, status in enumerate(Status)}
