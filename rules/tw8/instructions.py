"""What drivers and attendants do. These raise no findings."""

from rules.common.duties import list_duties
from rules.tw8 import STANDARD

_INSTRUCTIONS = """
1.1 Where crossings are listed
    Table A of the Sectional Appendix lists manned, automatic, open and crew crossings.
1.2 Types of crossing
    The module covers automatic, manned, train crew, open, barrow and user worked crossings.
2.1 Speed on the approach
    Drivers keep to the speed allowed, so that road users get their full warning.
2.2/movement Wrong-direction moves
    Drivers follow module TW7, and obey the wrong-direction board until over the crossing.
2.3 Crossings under local control
    Drivers approach at caution, and cross only on a green handsignal.
2.4 Propelling
    No train is propelled over an ABCL, AOCL or open crossing without the operations manager's authority.
2.5 Reporting a fault
    Drivers tell the signaller of any fault in crossing equipment as soon as they can.
2.6 Reporting open gates
    Drivers tell the signaller of gates left open as soon as they can.
3.2 A failed train on an AHBC's controls
    The driver promises not to move again without the signaller's authority.
3.3 An AHBC's attendant
    The attendant takes local control when told, works the barriers, handsignals, and resets it.
3.4 An AHBC that is not working normally
    Drivers approach at caution, and cross when it is safe or on a handsignal.
4.2/working Crossing without stopping
    From the speed board, drivers check the white light and the road, or stop short.
4.3 Crossing after a stop
    Drivers stop at the board, use any plunger, check the light and the road, and sound the horn.
4.4 A failed locally monitored crossing
    When told, drivers stop, and cross only when it is safe.
4.5 A failure after dark
    With no white light, a train crosses only if it is lit inside or road traffic is held back.
4.6 A train delayed on the approach
    The driver goes on at caution, and stops short if the white light has gone out.
4.7 Works at the crossing
    With the road signals off, drivers stop short, and cross with the horn sounding.
5.1 Full barrier crossings
    The barriers rest raised, and are worked from the box, remotely or by CCTV without delay.
5.2 A failed full barrier crossing
    When told, drivers approach at caution and cross only when it is safe.
5.3 An RC or CCTV crossing's attendant
    The attendant watches or works the barriers as the signaller directs.
6.2/working Crossing an open crossing
    Drivers keep to the board's speed, and stop if they cannot see that it is clear.
6.3/working Stopping at an open crossing
    Drivers stop at the board, and go on only when it is safe.
7.2 Wrong-direction moves at an R/G crossing
    Drivers stop short, sound the horn, and cross when it is safe.
7.3 Vehicles that may not be detected
    At an R/G crossing their drivers stop short, sound the horn, and cross when safe.
7.4 Gates left open at an R/G crossing
    Drivers approach at caution, report on the gates, and may be asked to shut them.
7.5 A failed telephone at an R/G crossing
    Drivers approach at caution, and cross only when it is safe.
8.1 A failure at a keeper's crossing
    When told, drivers approach at caution and cross only when it is safe.
8.2 A failed train near a keeper's crossing
    The driver promises not to move again without the signaller's authority.
9.2/working Working a train crew crossing
    The train stops, the road is closed, the train crosses, and the road reopens.
10.1 Occupation and accommodation crossings
    Users work the gates, and some can telephone before taking stock across.
10.2 A user who has not called back
    Drivers approach at caution, and report on the state of the crossing.
10.3 A failed telephone at a user worked crossing
    Drivers approach at caution, and cross only when it is safe.
10.4 Gates left open at a user worked crossing
    Drivers approach at caution, report on the gates, and may shut them.
11.1 White light indicators
    At some barrow and foot crossings, a lit white light tells users that they may cross.
11.2 Wrong-direction moves at a barrow crossing
    When told, drivers approach at caution and cross only when it is safe.
11.3 Small-wheeled trolleys
    If a user has not called back, drivers approach at caution and report on the crossing.
"""

list_duties(STANDARD, _INSTRUCTIONS)
