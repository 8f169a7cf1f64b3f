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


class ReviewKind(StrEnum):
    """Why an engineer is asked, the most pressing first."""

    # A measured figure is past its limit.
    SHORTFALL = "shortfall"
    # A question about this place.
    SITE = "site"
    # About standard equipment or practice, with the same answer on every scheme.
    STANDING = "standing"
    # The drawing ends.
    EDGE = "edge"


# 0 is the worst.
RANK = {status: rank for rank, status in enumerate(Status)}
