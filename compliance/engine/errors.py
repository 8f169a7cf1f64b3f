"""Why a check could not be made. Errors in the input are `layouts.problems.LayoutError`."""


class CannotCheck(Exception):
    """The request makes no sense, or a standard's code is at fault."""


class RuleCrashed(CannotCheck):
    def __init__(self, rule: str, subject: str, error: Exception) -> None:
        super().__init__(f"Rule {rule} crashed on {subject}, so there is no result: {type(error).__name__}: {error}")
        self.rule = rule
