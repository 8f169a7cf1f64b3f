"""What signallers do under sections 3, 5, 6 and 9: crossings that a signaller or a keeper works, and the police."""

from rules.common.duties import list_duties
from rules.ts9 import STANDARD

_INSTRUCTIONS = """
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
3.6.1.1 No indication of the road signals
    They count as failed, and the signaller stops the barriers if that can be done.
3.6.1.2 Lowering with failed road signals
    The barriers dip, pause and then fall. At an RC or CCTV crossing they stay down.
3.6.2.1 Failed barriers whose signal will clear
    The driver is cautioned before it does.
3.6.2.2 Failed barriers whose signal will not clear
    The driver is authorised past it under 3.9.
3.7.1.1 A barrier that sticks down
    Raising stops, the others come down when that is safe, and it is raised by hand.
3.7.1.2 Road signals during hand working
    They are lit by the lower button, or by dipping a nearside barrier.
3.7.1.3 The order of hand working
    Nearside barriers fall first and rise last. The lower button may still be used.
3.7.1.4 Leaving failed barriers
    They are first secured against falling, with every door shut.
3.7.2 Help with failed road signals
    An attendant is called only if the signaller needs one.
3.7.3 The sealed release
    It is used only with the signals at danger and every train clear or held.
3.8.1 The barrier alarm
    The signaller looks at the crossing at once, and acts.
3.8.2 A long power failure
    The signaller takes the technician's advice, and may send for an attendant.
3.8.3.1 Calling an attendant for a poor view
    The signaller sends for one.
3.8.3.2 Trains while the view is poor
    With no attendant yet, each passes the signal at danger under 3.9.
3.8.3.3 Lowering while the view is poor
    The attendant is warned first.
3.8.3.4 Clearing signals while the view is poor
    The attendant first confirms barriers down and crossing clear.
3.8.4.1 Barriers held by a track circuit
    They count as failed down, under 3.8.5.
3.8.4.2 A failed train that holds the barriers
    The driver is told so, and promises not to move.
3.8.4.3 A track circuit that fails with the barriers up
    They are lowered, and 3.8.5 applies.
3.8.5.1 Auto-raise with barriers failed down
    It stays off until they are mended.
3.8.5.2 Barriers failed down, with road lights
    Trains may run normally.
3.8.5.3 Barriers failed down, with no road lights
    Each train passes the signal at danger under 3.9.
3.8.5.4 Reporting barriers failed down
    Control and the police are told.
3.8.6.1 Barriers failed up, with road lights
    The signaller lights them, and sees that indicated, before a train is authorised.
3.8.6.2 Barriers failed up, with no road lights
    No train crosses before an attendant is there.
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
3.11.1.1 Approaching an attended crossing wrongly
    The train need not wait opposite the other line's signal.
3.11.1.2 Crossing an attended crossing wrongly
    The driver waits for a green handsignal there.
3.11.1.3 The attendant's handsignal
    Without local control, the signaller calls for it once the road is closed and clear.
3.11.2.1 Approaching an unattended crossing wrongly
    The train waits opposite the other line's signal.
3.11.2.2 Crossing an unattended crossing wrongly
    Module TW7 is followed, with the barriers down and the crossing clear.
3.11.3 Single line working with no attendant
    The barriers are down, the crossing clear and auto-raise off.
3.12 When an RC or CCTV crossing needs an attendant
    For a poor view, a failure, a possession or single line working.
3.13.1 Directing the attendant
    The signaller chooses constant local control, or barriers down until road users come.
3.13.2.1 Before local control of full barriers
    Trains have gone by, the signals are at danger, and no route is set.
3.13.2.2 Local control with a train inside the signal
    It is allowed for a failed train that is held, or an engineering train.
3.13.3.1 Each train under local control
    The attendant is told of it, and told to close the road.
3.13.3.2 Passing the signal under local control
    The attendant first confirms barriers down and crossing clear.
3.13.3.3 Handsignals under local control
    A move with no signal, or in a possession, crosses on the attendant's green handsignal.
3.13.3.4 Opening the road under local control
    It is refused if another train has, or is about to get, authority to cross.
3.13.4 An attendant without local control
    Trains run normally, but unsignalled moves get a green handsignal.
3.13.5.1 Resetting full barriers
    The attendant lowers them, and restores normal working.
3.13.5.2 Releasing a barrier crossing's attendant
    The signaller first tests the barriers from the box.
3.13.6 Logging an attendant
    The Train Register shows each arrival, change of control and departure.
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
6.3.1.1 The keeper's word for a faulty signal
    The keeper confirms that the road is closed before a train is authorised past.
6.3.1.2 Drivers at a keeper's faulty signal
    Each is cautioned.
6.3.2.1 The keeper's word for a signal held at danger
    The keeper confirms that the road is closed before module S5 is applied.
6.3.2.2 Drivers at a keeper's signal held at danger
    Each is cautioned.
6.3.2.3 A keeper's barriers failed up and dark
    No train passes an RC or CCTV crossing before an attendant is there.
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
6.6.2.1 Approaching a keeper's unattended crossing wrongly
    The train waits opposite the other line's signal.
6.6.2.2 Crossing a keeper's unattended crossing wrongly
    The keeper first confirms barriers down and crossing clear.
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
9 A police officer at a failed crossing
    The signaller says who is coming, and how trains are being passed.
"""

list_duties(STANDARD, _INSTRUCTIONS)
