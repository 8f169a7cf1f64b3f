"""What signallers do under sections 4, 7 and 8: crossings that their users work."""

from rules.common.duties import list_duties
from rules.ts9 import STANDARD

_INSTRUCTIONS = """
4.1.1 What an R/G crossing has
    Lights that trains work, and gates or barriers that users work.
4.1.2 Telephones at an R/G crossing
    Some that vehicles use have a direct line to the box.
4.1.3 Gates at an R/G crossing
    They rest across the road where vehicles use it. GERT8000-TW8 7.1/gates checks this.
4.2 Calls from an R/G crossing
    The signaller answers at once.
4.3.1 A slow user at an R/G crossing
    The signaller finds a gap, holds the signals, and asks for a call back.
4.3.2 No time at an R/G crossing
    The user is told to wait and call again.
4.3.3 A slow user on an R/G crossing
    Trains are held until the user reports being clear.
4.3.4 No call back from an R/G crossing
    The next driver is cautioned, and reports whether the crossing is safe.
4.3.5 An R/G crossing not yet known to be safe
    Later drivers are cautioned too.
4.3.6.1 Informing another box of an R/G user
    Its signaller is told what is happening.
4.3.6.2 Instructing another box for an R/G user
    Its signaller holds the signal, or cautions drivers, as 4.3.1 to 4.3.5 require.
4.4.1 Logging calls from an R/G crossing
    The log has the crossing, the request, its length, its start and its end.
4.4.2 Logging a caution at an R/G crossing
    The time is logged when a user's silence leads to a caution.
4.5.1 Failed red and green lights
    Users call before taking vehicles or animals across.
4.5.2 Working with failed lights
    The signaller follows 4.3, and tells the technician.
4.6.1 A failed telephone at an R/G crossing
    Each driver is cautioned.
4.6.2 Until an R/G crossing's telephone is mended
    The cautions go on.
4.6.3 When no caution is needed
    Users have another safe way to call, or the crossing is locked out of use.
4.7.1 Wrong direction at an R/G crossing
    The driver stops short, sounds the horn, and crosses when it is safe.
4.7.2 An R/G crossing with wrong-direction controls
    4.7.1 applies only to a move that starts beyond the board.
4.8.1 Gates left open at an R/G crossing
    The signaller has them shut, and cautions the next driver meanwhile.
4.8.2 Until an R/G crossing's gates are shut
    Later drivers are cautioned too.
4.8.3 Telling another box of open R/G gates
    A signaller who controls a protecting signal is told.
7.1 Occupation and accommodation crossings
    Users work the gates. The section applies with or without a telephone.
7.2.1 A call from a user worked crossing
    The signaller asks which crossing, what will cross, and for how long.
7.2.2 Answering the user
    The user is told to cross at once if there is time, or else to call again.
7.3.1 A slow user at a user worked crossing
    The signaller finds a gap, holds the signals, and asks for a call back.
7.3.2 A slow user on a user worked crossing
    Trains are held until the user reports being clear.
7.3.3 No call back from a user worked crossing
    The next driver is cautioned, and reports whether it is safe.
7.3.4 A user worked crossing not yet known to be clear
    Later drivers are cautioned too.
7.3.5.1 Informing another box of a slow user
    Its signaller is told what is happening.
7.3.5.2 Instructing another box for a slow user
    Its signaller holds the signal, or cautions drivers, as 7.3.1 to 7.3.4 require.
7.4.1 Logging calls from a user worked crossing
    The log has the crossing, the request, its length, start and end.
7.4.2 Logging a caution at a user worked crossing
    The time is logged when a user's silence leads to a caution.
7.5.1 A failed telephone at a user worked crossing
    Each driver is cautioned.
7.5.2 Until that telephone is mended
    Cautions go on, unless users can call another way or the crossing is locked.
7.6.1 Gates left open at a user worked crossing
    The signaller has them shut, and cautions the next driver meanwhile.
7.6.2 Until those gates are shut
    Later drivers are cautioned too.
7.6.3 Telling another box of open gates
    A signaller who controls a protecting signal is told.
8.1 White light indicators
    At some barrow and foot crossings, a lit white light tells users that they may cross.
8.2 Wrong direction at a barrow crossing
    Unless it has controls for that, the driver is reminded of it and cautioned.
8.3.1 Small-wheeled trolleys
    Their users call the signaller first, whether or not there are lights.
8.3.2 Authorising a trolley
    The signaller finds a gap, holds the signals, and asks for a call back.
8.3.3 A trolley on the crossing
    Trains are held until the user reports being clear.
8.3.4 No call back about a trolley
    The signaller tries to reach the user.
8.3.5 A trolley's user who cannot be reached
    The next driver is cautioned, and reports whether it is safe.
8.3.6 Logging trolleys
    The Train Register has the crossing, the request, its length, its start and its end.
"""

list_duties(STANDARD, _INSTRUCTIONS)
