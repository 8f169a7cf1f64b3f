"""What signallers do. These raise no findings."""

from rules.ts9 import process

# Each is a clause and its title, and then its paraphrase on a line of its own.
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
1.9.5 Long occupation of the controls
    Work resumes once it shows in order, but repeated alarms are a failure.
1.9.6 A failed telephone at an AHBC
    Drivers are cautioned until it is mended, unless someone there can call in.
1.9.7 A power failure at an AHBC
    The technician is told at once. After six hours, drivers are cautioned.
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
1.13.1 Handing over an AHBC
    The signals are at danger, and any approaching train has passed or been cautioned.
1.13.2 An alleged AHBC failure
    The attendant watches and drivers are cautioned, until the technician allows control.
1.13.3 An AHBC under local control
    Drivers wait for a green handsignal, and the attendant is told of each train.
1.13.4 Ending local control of an AHBC
    It is reset with no train near, and shows normal before the attendant leaves.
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
2.1.3 How a locally monitored crossing works
    Drivers watch its white light. It times out. Propelling needs authority.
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
3.1 Full barrier crossings
    The barriers rest raised, and are worked from the box, remotely or by CCTV without delay.
3.2.1 The crossing-clear button
    It is pressed once the barriers are down and the crossing is seen clear.
3.2.2 With no crossing-clear button
    The signals are cleared only then.
3.3 Lowering by hand
    Auto-lower is turned off for faults, congestion, and undetected or unsignalled moves.
3.4.1 Raising the barriers
    Trains have passed, the signals are at danger, and no route is set.
3.4.2 Turning off auto-raise
    It is off for a second train, a signal passed at danger, or barriers failed down.
3.4.3 Auto-raise and special moves
    It is off for trolleys, shunting, and undetected or unsignalled moves.
3.5 A barrier crossing's absence switch
    It is turned as the box opens and closes.
3.6.1 Failed road signals
    The signaller stops the barriers, shows the intent to close, and then lowers them.
3.6.2 Trains at failed barriers
    The driver is cautioned, or is authorised past the signal under 3.9.
3.7.1 Barriers that will not rise
    They are lowered and worked by hand, in order, and not left unsecured.
3.7.2 Help with failed road signals
    An attendant is called only if the signaller needs one.
3.7.3 The sealed release
    It is used only with the signals at danger and every train clear or held.
3.8.1 The barrier alarm
    The signaller looks at the crossing at once, and acts.
3.8.2 A long power failure
    The signaller takes the technician's advice, and may send for an attendant.
3.8.3 A poor view or picture
    An attendant is called to confirm it clear. Until then trains pass the signal at danger.
3.8.4 A failed or occupied track circuit
    The barriers count as failed down, and a failed train is held.
3.8.5 Barriers failed down
    Auto-raise is off. Trains run normally only if the road lights work. It is reported.
3.8.6 Barriers failed up
    The road lights are lit before a train passes. If they are dark, it waits for an attendant.
3.9.1 Passing a protecting signal at danger
    Auto-raise is off, the barriers are down, and the driver is cautioned.
3.9.2 The reminder on auto-raise
    It stays on while the signal has to be passed at danger.
3.9.3 The reminder on the raise button
    It comes off only to raise the barriers.
3.10.1 Wrong direction at local barriers
    Module TW7 is followed, with the barriers down and the crossing clear.
3.10.2 Authority at local barriers
    The signaller shows a green handsignal.
3.11.1 Wrong direction with an attendant
    The train may run up to the crossing, and crosses on a green handsignal.
3.11.2 Wrong direction with no attendant
    The train waits opposite the other line's signal until the road is closed.
3.11.3 Single line working with no attendant
    The barriers are down, the crossing clear and auto-raise off.
3.12 When an RC or CCTV crossing needs an attendant
    For a poor view, a failure, a possession or single line working.
3.13.1 Directing the attendant
    The signaller chooses constant local control, or barriers down until road users come.
3.13.2 Handing over an RC or CCTV crossing
    Trains are clear or held, the signals at danger, and no route is set.
3.13.3 An RC or CCTV crossing under local control
    The attendant closes it for each train, and opens it when allowed.
3.13.4 An attendant without local control
    Trains run normally, but unsignalled moves get a green handsignal.
3.13.5 Ending local control of an RC or CCTV crossing
    It is reset, and tested from the box, before the attendant goes.
3.13.6 Logging an attendant
    The Train Register shows each arrival, change of control and departure.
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
4.3.6 Another box's signal at an R/G crossing
    Its signaller is told, and holds it or cautions drivers.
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
5.1.1 Where gates rest
    They are normally closed to the road.
5.1.2 Gates that rest open
    Where the box's instructions allow that, they are worked without delaying trains.
5.1.3 Opening gates
    Gates and wickets are released only when it is safe.
5.1.4 Gate lamps
    They are lit in darkness, fog and falling snow.
5.2.1 Failed or damaged gates
    The signal may be cleared once the signaller is sure that it is safe.
5.2.2 Clearing the signal at failed gates
    It waits until the train is close.
6.1 An absent keeper
    Someone is sent to find out why, and to work the crossing if need be.
6.2 An emergency near a keeper's crossing
    The keeper is told, and given instructions.
6.3.1 A signal that cannot show danger or caution
    The keeper confirms that the road is closed. Drivers are cautioned.
6.3.2 A failure that holds the signal at danger
    The keeper confirms that the road is closed. Drivers are cautioned.
6.3.3 A failure that calls for a caution
    Each driver is cautioned before the signal clears, and the keeper is told.
6.3.4 An unsignalled crossing that will not close
    Each driver is cautioned.
6.3.5 A keeper's poor view or picture
    Each driver is cautioned.
6.4 Passing a keeper's signal at danger
    The keeper first confirms that the crossing is closed and clear.
6.5 Wrong direction at a keeper's crossing
    The driver waits for a handsignal, or checks gates that rest closed.
6.6.1 A keeper's RC or CCTV crossing, attended
    A wrong-direction move runs up to it, and crosses on a handsignal.
6.6.2 A keeper's RC or CCTV crossing, unattended
    The move waits opposite the other line's signal for the keeper's word.
6.6.3 Single line working at a keeper's crossing
    The keeper confirms barriers down, crossing clear and auto-raise off.
6.7.1 Logging a keeper's attendant
    The signaller gets the attendant's times from the keeper, and records them.
6.7.2 An attendant for single line working
    The keeper confirms that one is there before the first wrong-direction train.
6.7.3 An attendant for a possession
    One is there for work within 200 m, or within the protecting signal if further.
6.8 Vehicles that may not be detected
    The keeper of a crossing that rests open is told of each.
6.9 A train that will stop in the section
    The keeper is told, if that can be done.
6.10 A failed train near a keeper's crossing
    It stays still until the keeper confirms that the road is closed.
6.11 A slow user at a keeper's unsignalled crossing
    The keeper tells the signaller, who follows 4.3.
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
7.3.5 Another box's signal at a user worked crossing
    Its signaller is told, and holds it or cautions drivers.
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
9 A police officer at a failed crossing
    The signaller says who is coming, and how trains are being passed.
"""

_lines = _INSTRUCTIONS.strip().splitlines()
for _heading, _paraphrase in zip(_lines[::2], _lines[1::2], strict=True):
    _clause, _, _title = _heading.partition(" ")
    process(_clause, _title, _paraphrase.strip())
