"""2.13, 3.3 and the parts of Appendix A that explain a method."""

from rules.common.duties import list_duties
from rules.ris_0792 import STANDARD

_DUTIES = """
2.13.1.1 Trains pass safely during construction
    If trains keep running while a crossing is being built, their safe passage is arranged.
3.3.1.1 Users' complaints are followed up
    Complaints from users are received and looked into, to decide what must be done for safety, and how soon.
"""
_GUIDANCE = """
A.1.1 Appendix A's figures support a risk assessment
    Its figures for stop signals may be used when the Common Safety Method is applied to a crossing.
A.2.4 Deciding that trains stop at a locally monitored crossing
    A stop is imposed where all trains call anyway, or where the view is too short for any safe crossing speed. 2.6.4.3
    and 2.6.6.1 check the view and the speed where there is none.
A.5.2 Train operators supply the acceleration
    A delay is worked out from the operators' figures for the present or planned train that accelerates best.
A.5.3 How a regulation delay is set
    The warning starts when the signal is ready to clear, and the signal waits for the warning time less the quickest
    run from rest. A.5.1 checks the result.
A.5.4 Time spent standing counts towards the warning
    Where trains must stop after striking in, the sequence allows for the time before they can restart. A.5.1 credits
    that time.
"""

list_duties(STANDARD, _DUTIES)
list_duties(STANDARD, _GUIDANCE, guidance=True)
