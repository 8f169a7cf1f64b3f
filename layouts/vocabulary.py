"""The trade's other words for our tables, columns and values. All are matched without case or punctuation."""


def spellings(words: str) -> list[str]:
    return [word.strip() for word in words.split(",") if word.strip()]


# A table's name is also known in the singular.
TABLE_WORDS = {
    "Project": "Settings, Project settings",
    "Tracks": "Lines, Running lines",
    "Connections": "Turnouts, Crossovers, Points, Switches",
    "Speeds": "Line speeds, Permissible speeds, Speed profile, Speed limits",
    "Gradients": "Grades, Gradient profile",
    "Crossings": "Level crossings, Crossing register, LX, LC",
    "Assets": "Signals, Signs, Equipment, Boards, Signage, Indicators, Signal schedule, Asset register",
    "Braking": "Braking distances, Braking tables, Braking curves, Stopping distances",
    "Trains": "Rolling stock",
    "Waivers": "Deviations, Derogations",
}

_TRACK = "line, track id, line id, running line, track ref, track name, line name"
_PLACE = "mileage, chainage, location, kilometrage, pos, milepost, km post"
_START = "start position, from position, start mileage, from mileage, mileage from, start chainage, from chainage"
_END = "end position, end mileage, to mileage, mileage to, end chainage, to chainage, finish"

# Other headings for a column: in every table that has it, or as `Table.column` in one.
COLUMN_WORDS = {
    "id": "identifier, identity, ident, ref, number, no",
    "Tracks.id": "track, line, track id, line id, track ref",
    "Tracks.name": "track name, line name",
    "Tracks.direction": "normal direction, signalled direction",
    "Tracks.block": "block system, method of working",
    "Tracks.elr": "engineers line reference",
    "Connections.id": "connection, connection id, points number, points id, turnout, turnout id",
    "Connections.track": "from track, from line",
    "Connections.position": "from position, from mileage, from chainage, from",
    "Connections.direction": "from direction",
    "Connections.to_track": "to line",
    "Connections.to_position": "to mileage, to chainage, to",
    "Connections.speed": "turnout speed, diverging speed",
    "Crossings.id": "crossing id, crossing ref, crossing number, crossing no, lc id, lx id",
    "Crossings.name": "crossing name, unique name, crossing, road name",
    "Crossings.type": "crossing type, main crossing type, type of crossing, kind, protection",
    "Crossings.tracks": f"track, lines, tracks crossed, lines crossed, {_TRACK}",
    "Crossings.road_width": "width, carriageway width",
    "Crossings.crossing_length": "traverse distance, traverse length",
    "Assets.id": "asset, asset id, signal, signal id, signal number, signal no, sign id, equipment id",
    "Assets.kind": "type, asset type, asset kind, signal type, sign type, equipment type",
    "Assets.serves": "crossing, crossing id, applies to",
    "Assets.aspects": "aspect, number of aspects, no of aspects",
    "Assets.speed": "crossing speed, board speed",
    "Assets.readable_distance": "reading distance, readability",
    "Schedule.id": "asset, asset id, equipment id, item id, item no",
    "Schedule.name": "crossing name, road name",
    "Schedule.kind": "asset type, asset kind, equipment type, item type, sign type, signal type",
    "Schedule.type": "crossing type, type of crossing, protection",
    "Schedule.description": "item, equipment, feature",
    "Schedule.track": f"tracks, lines, tracks crossed, lines crossed, {_TRACK}",
    "Schedule.serves": "crossing, crossing id, applies to",
    "Schedule.speed": "crossing speed, board speed, sign speed",
    "Schedule.line_speed": "permissible speed",
    "Schedule.road_width": "width, carriageway width",
    "Schedule.crossing_length": "traverse distance, traverse length",
    "Schedule.aspects": "aspect, number of aspects, no of aspects",
    "Schedule.readable_distance": "reading distance, readability",
    "Routes.id": "route, route id, route name",
    "Routes.signal": "entry, entrance, entry signal, entrance signal, from",
    "Routes.exit": "exit signal, to",
    "Routes.class": "route class",
    "Routes.indication": "route indication",
    "Speeds.speed": "line speed, permissible speed, speed limit, max speed, maximum speed, psr",
    "Speeds.restriction": "is restriction",
    "Braking.table": "curve, brake curve, braking curve, braking table, brake table",
    "Braking.speed": "initial speed, from speed",
    "Braking.distance": "stopping distance, braking distance, msbd",
    "Braking.to_speed": "final speed, target speed",
    "Trains.id": "train, train id, train type",
    "Project.name": "project, project name, scheme, scheme name, title",
    "Project.standards": "standard",
    "Project.positions": "position, position unit, position units",
    "Project.speeds": "speed, speed unit, speed units",
    "Project.down": "down direction",
    "Project.revision": "rev",
    "Waivers.expires": "expiry, expiry date, expires on, expiration date, valid until, valid to, until, end date",
    "Waivers.agreed_limit": "limit agreed",
    "rule": "rule id",
    "track": _TRACK,
    "position": _PLACE,
    "start": f"from, begin, {_START}",
    "end": f"to, to position, {_END}",
    "from": f"start, begin, {_START}",
    "to": f"end, to position, {_END}",
    "direction": "dir, direction of travel, running direction",
    "gradient": "grade, slope",
    "latitude": "lat",
    "longitude": "long, lon, lng",
}

# What may follow a column's name in a heading without brackets, as in `speed_kph`.
UNIT_WORDS = (
    "m, metres, meters, km, mm, ft, feet, y, yd, yds, yards, c, ch, chs, chains, mi, mile, miles, chain, yard, "
    "yardage, kilometres, kilometers, "
    "miles chains, miles yards, miles and chains, miles and yards, m ch, mph, kph, km/h, m/s, m/s2, m/s², s, sec, "
    "secs, seconds, min, mins, minutes, hz, deg, degrees, 1 in, 1 in x, 1 in n, percent, pct, per mille"
)

# In a schedule: what says that a row is a crossing or an asset, and leaves another column to say of what sort.
ANY_CROSSING = "crossing, level crossing, LC, LX"
ANY_ASSET = "sign, board, signal, indicator, asset, equipment"

# In a cell: that there is nothing to put, and that there is something which is not yet known.
NOTHING = "-, --, ---, n/a, n.a., na, not applicable, null"
UNDECIDED = "tbc, t.b.c., t.b.c, tba, tbd, ?, ??, ???, unknown, not known, to be confirmed"

# By the noun of a `Choice`, then by its word.
VALUE_WORDS = {
    "yes or no": {"yes": "y, true, 1, ✓, ✔, ✅, ☑", "no": "n, false, 0, ✗, ✘, ❌"},
    "unit of speed": {"km/h": "kph, kmph, km/hr, kilometres per hour", "mph": "miles per hour"},
    "unit of position": {
        "m": "metres, meters, metre, meter",
        "km": "kilometres, kilometers",
        "yards": "yd, yds, yard",
        "miles": "mi, mile, decimal miles",
        "miles.chains": "miles and chains, m ch",
        "miles.yards": "miles and yards, m yd",
    },
    "direction": {
        "increasing": "inc, incr, ascending, increasing mileage, low to high",
        "decreasing": "dec, decr, descending, decreasing mileage, high to low",
        "both": "bidirectional, bi-di, bi, both ways, both directions, reversible, two-way, up and down, up/down",
    },
    "block system": {
        "TCB": "track circuit block",
        "AB": "absolute block",
        "RETB": "radio electronic token block",
        "ETB": "electric token block",
        "TB": "tokenless block",
        "NST": "no signaller token",
        "OTW": "one train working",
        "ETCS": "ETCS level 2, ETCS L2, ETCS 2, ERTMS level 2, ERTMS L2",
    },
    "use of a track": {"running": "running line", "siding": "sidings"},
    "number of aspects": {str(n): f"{n} aspect, {n} aspects, {n}A" for n in (2, 3, 4)},
    "kind of lights": {
        "none": "no, no lights",
        "red_green": "MSL, R/G, red and green, miniature stop lights, MWL",
        "white": "white light, white lights",
    },
    "outcome": {"complies": "compliant", "does not comply": "non-compliant, not compliant"},
    "kind of asset": {
        "main": "signal, main signal, stop signal, colour light, colour light signal, main aspect",
        "shunt": "shunt signal, shunting signal, ground position light, GPL, position light",
        "limit_of_shunt": "LOS",
        "buffer_stop": "buffer, buffers, buffer stops",
        "distant": "distant signal",
        "distant_board": "fixed distant, fixed distant board",
        "pri": "preliminary route indicator",
        "banner": "banner repeater, banner repeating signal, banner repeater indicator, banner signal, "
        "single-head banner repeater indicator",
        "splitting_banner": "splitting banner repeater, splitting banner repeater indicator",
        "banner_junction": "banner junction indicator",
        "dci": "driver's crossing indicator, driver's level crossing indicator, DLCI, "
        "driver's indicator, driver's white light, DWL",
        "bu": "BU indicator, barriers up indicator",
        "warning_board": "crossing warning board, level crossing warning board, advance warning board, "
        "St George's cross, level crossing warning sign, St George's cross board, AWB",
        "speed_board": "special speed restriction sign, special speed restriction board, SSRB, SSRS, "
        "crossing speed board, level crossing speed board, automatic level crossing speed restriction sign, "
        "level crossing speed restriction sign, speed restriction board",
        "mini_speed_board": "miniature speed board, miniature speed restriction sign, "
        "miniature automatic level crossing speed restriction sign, miniature special speed restriction sign",
        "wrong_direction_board": "wrong direction speed board, X board, wrong direction speed restriction board",
        "whistle_board": "whistle, whistle sign, W board",
        "speed_whistle_board": "speed and whistle board, combined speed and whistle board, speed/whistle board",
        "strike_in": "strike-in point, strike-in treadle, strike-in axle counter, SIP",
        "aws": "AWS magnet, AWS inductor",
        "plunger": "driver's plunger",
        "control_unit": "local control unit, LCU",
        "insulated_joint": "IBJ, IRJ, insulated block joint, insulated rail joint",
        "telephone": "phone, crossing telephone, emergency telephone",
        "strike_out": "strike-out point, strike-out treadle, exit treadle",
        "axle_counter": "axle counter head, wheel sensor",
        "other": "other equipment, track circuit, balise, location case, loc case, equipment room, relay room, REB, "
        "cabinet, camera, CCTV camera, obstacle detector, barrier machine, cattle guard, trespass guard, milepost, "
        "gradient post, signal post telephone, SPT, point machine, OFF indicator, SPAD indicator",
    },
}
