"""The whole layout as a subject."""

from compliance.engine.subject import Site
from compliance.subjects.layout_view import LayoutView


class Scheme(Site):
    """The whole layout, for clauses that are answered once."""

    group = "scheme"

    def __init__(self, survey: LayoutView) -> None:
        self.survey = survey
        self.layout = survey.layout
        self.id = "Project"
        self.key = self.involves = (self.id,)
        self.home = self.layout.project.cell("name")


Scheme.site_type = Scheme
