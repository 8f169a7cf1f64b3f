"""What signallers do under sections 1 and 2: automatic road crossings."""

from rules.common.duties import list_duties
from rules.ts9 import STANDARD

_INSTRUCTIONS = """
1.2 Calls from an AHBC
    The signaller answers at once.
1.3.2 No time for a slow user at an AHBC
    The user is told to wait and call again.
1.3.3 A slow user on an AHBC
    Trains are held until the user reports being clear.
1.3.4 No call back from an AHBC
    The next driver is cautioned, and reports whether the crossing is safe.
1.3.5 An AHBC not yet known to be safe
    Later drivers are cautioned too.
1.4 Brief road work at an AHBC
    It is fitted between trains, under signal protection, and reported finished.
1.5.1 Logging calls from an AHBC
    The log has the crossing, the request, its length, and when it began and ended.
1.5.2 Logging a caution at an AHBC
    The time is logged when a user's silence leads to a caution.
1.5.3 Numbering an AHBC's log
    Entries are numbered in order through each year.
1.6.1 An AHBC's absence switch
    It is turned as the box opens and closes.
1.6.2 An alarm on opening the box
    The signaller answers it, and cautions the next driver if nobody replies.
1.6.3 After an unanswered alarm
    Drivers are cautioned until the crossing is known to be safe.
1.7.1 Wrong direction with no controls
    An attendant must have the AHBC under local control.
1.7.2 Wrong direction with controls
    Local control is needed if the move starts beyond the wrong-direction board.
1.8.1 Before maintenance at an AHBC
    The protecting signals are at danger, and any train has gone by.
1.8.2 During maintenance at an AHBC
    The signals stay at danger until it works automatically again.
1.8.3 After maintenance at an AHBC
    If the technician asks, the first driver each way is cautioned.
1.9.1 What counts as an AHBC failure
    Faulty road signals, working with no train, or a failed train on its controls.
1.9.2 A failed train on an AHBC's controls
    The driver is reminded of the crossing, and promises not to move.
1.9.3 After an AHBC fails
    The signaller arranges local control, under 1.10.
1.9.4 Road users at a failed AHBC
    Nobody is authorised past lit signals or lowered barriers.
1.9.5.1 Resuming after a long occupation
    No technician is needed if a train caused the alarm and the AHBC then shows in order.
1.9.5.2 Repeated alarms from an AHBC
    It counts as defective, and goes on local control under 1.10.
1.9.6.1 Cautioning for an AHBC's telephone
    Once the fault is known, every driver is cautioned.
1.9.6.2 Until an AHBC's telephone is mended
    The cautions go on.
1.9.6.3 A stand-in for an AHBC's telephone
    No caution is needed while someone posted there can call the box.
1.9.7.1 Reporting an AHBC's loss of power
    The technician is told at once.
1.9.7.2 Trains at an AHBC with no power
    They run normally for six hours, and are cautioned after that.
1.10.1 Urgent local control
    It follows a failure, a failed train or a road incident. Control and police are told.
1.10.2 Until the attendant comes
    Drivers are cautioned. No train crosses if barriers are up and road signals dark.
1.11 Planned local control
    It comes before works, a move with no controls, or a stop or trolley within the controls.
1.12.1 A possession at an AHBC
    An attendant takes local control.
1.12.2 How long local control lasts
    For the whole possession, unless the controls are unaffected or it is agreed.
1.13.1.1 Signals before local control of an AHBC
    The protecting signals are at danger first.
1.13.1.2 Trains before local control of an AHBC
    Any that is coming has gone by or been cautioned, unless it failed past the signal.
1.13.2.1 The technician's leave for local control
    It is needed unless the failure has been confirmed.
1.13.2.2 Watching a suspect AHBC
    The attendant watches trains go by, and reports anything amiss.
1.13.2.3 Trains at a suspect AHBC
    Each driver is cautioned.
1.13.2.4 An AHBC failed up and dark
    No train crosses before the attendant has local control.
1.13.3.1 Drivers at an AHBC under local control
    Before the signal clears, each is cautioned and told to wait for a green handsignal.
1.13.3.2 Warning an AHBC's attendant
    The attendant hears of each train early enough to close the road.
1.13.4.1 Resetting an AHBC
    It waits until no train is coming, and the last is well beyond the controls.
1.13.4.2 Releasing an AHBC's attendant
    The box shows the crossing's normal indications first.
1.13.5 Logging local control of an AHBC
    The Train Register shows when it began and ended.
1.14.1 Another box's protecting signal
    The instructions of 1.14 then apply.
1.14.2 Telling the next box
    Its signaller is told of anything at the AHBC that affects it.
1.14.3 Instructing the next box
    Its signaller is told when to hold the signal or caution drivers.
1.14.4 Releasing the next box
    Its signaller is told when normal working resumes.
1.14.5 No communication on an absolute block line
    A driver sent into the section is cautioned for every AHBC.
1.14.6 Wrong direction from the next box
    Its signaller first confirms that the AHBC is under local control.
2.1.1 Locally monitored types
    They are the ABCL, with half barriers, and the AOCL, with none.
2.1.3.1 Starting and monitoring an ABCL or AOCL
    Trains or drivers start it, which GERT8000-TW8 4.1 checks. Propelling needs authority.
2.1.3.2 An ABCL or AOCL that times out
    The white light goes out first. Soon the road signals follow, and any barriers rise.
2.2 Calls from an ABCL or AOCL
    The signaller answers at once.
2.3.1 A slow user at an ABCL or AOCL
    The signaller finds a gap, holds the signals, and gives a message number.
2.3.2 No time at an ABCL or AOCL
    The user is told to wait and call again.
2.3.3 A slow user on an ABCL or AOCL
    Trains are held until the user reports being clear.
2.3.4 No call back from an ABCL or AOCL
    The next driver is cautioned, and reports whether the crossing is safe.
2.3.5 An ABCL or AOCL not yet known to be safe
    Later drivers are cautioned too.
2.4.1 Works at an ABCL or AOCL
    The road signals are switched off, and any barriers left up.
2.4.2 Telling drivers of works
    Each is told to treat the crossing as failed.
2.5.1 Logging calls from an ABCL or AOCL
    The log has the crossing, the request, its length, its start and its end.
2.5.2 Logging a caution at an ABCL or AOCL
    The time is logged when a user's silence leads to a caution.
2.5.3 Numbering an ABCL's or AOCL's log
    Entries are numbered in order through each year.
2.6.1 Reporting a failed ABCL or AOCL
    The technician and Operations Control are told.
2.6.2 Trains at a failed ABCL or AOCL
    Each driver stops, and crosses only when it is safe.
2.6.3 Telling the far box
    The signaller at the section's other end is told if need be.
2.7.1 A failure after dark
    A train crosses only if it is lit inside, or road traffic is held back.
2.7.2 Barriers failed down after dark
    At an ABCL whose barrier lights are lit, 2.7.1 does not apply.
"""

list_duties(STANDARD, _INSTRUCTIONS)
