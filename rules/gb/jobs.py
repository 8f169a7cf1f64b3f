"""The British starters. Every place, position and braking distance in them is invented."""

from layouts.country import Job

_PROJECT = """
    name,revision,down,default_gradient
    {name},,increasing,level"""
_DOUBLE_LINE = {
    "Tracks": """
        id,name,start,end,direction
        DM,Down Main,12m 0ch,16m 0ch,down
        UM,Up Main,12m 0ch,16m 0ch,up""",
    "Speeds": """
        track,from,to,speed,direction
        DM; UM,12m 0ch,16m 0ch,60 mph,""",
}
_SINGLE_LINE = {
    "Tracks": """
        id,name,start,end,direction
        SL,Single line,12m 0ch,16m 0ch,both""",
    "Speeds": """
        track,from,to,speed,direction
        SL,12m 0ch,16m 0ch,40 mph,""",
}
_ILLUSTRATIVE = "Illustrative: invented for this starter. Replace it with your own"
_BRAKING_ADVICE = "The Braking sheet's figures are illustrative, and come from no standard. Replace every one."
_LIMITS = {"Limits": "name,value,source"}
_LIMITS_ADVICE = "Limits may stay empty. It is for figures from your own standards, such as {}."


def _braking(*rows: str) -> str:
    return "\n".join(("table,speed,gradient,distance,source", *(f"{row},{_ILLUSTRATIVE}" for row in rows)))


AHB = Job(
    "ahb",
    "an automatic half barrier crossing",
    {
        "Project": _PROJECT.format(name="Mill Lane"),
        **_DOUBLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,amber_time,boom_delay,boom_descent,tone_low,tone_high,\
tone_repeat,second_train_repeat,road_lit,grid_reference
            LC1,Mill Lane,AHBC,DM; UM,14m 0ch,8 m,3 s,8 s,8 s,800 Hz,1000 Hz,0.5 s,0.25 s,no,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,aspects
            S1,main,DM,12m 40ch,down,,3
            SI1,strike_in,DM,13m 40ch,down,LC1,
            S2,main,UM,15m 40ch,up,,3
            SI2,strike_in,UM,14m 40ch,up,LC1,
            T1,telephone,,,,LC1,
            T2,telephone,,,,LC1,""",
        **_LIMITS,
    },
    [
        "Give the last signal before the crossing on each line. Without one, the check asks for miles more track.",
        "If the warning starts late, or must be longer than the least, add response_time or warning_time.",
        _LIMITS_ADVICE.format("the longest warning"),
    ],
)

LOCALLY_MONITORED = Job(
    "locally-monitored",
    "an ABCL, AOCL or AFBCL, with its boards",
    {
        "Project": _PROJECT.format(name="Saltern Road"),
        **_SINGLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,white_light_timeout,reset_time,amber_time,\
tone_low,tone_high,tone_repeat,lit,road_lit,grid_reference
            LC1,Saltern Road,ABCL,SL,14m 0ch,6 m,180 s,210 s,3 s,800 Hz,1000 Hz,0.5 s,yes,no,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,speed,crossing_visible,readable_distance
            AWS1,aws,SL,13m 21ch,down,,,,
            WB1,warning_board,SL,13m 30ch,down,LC1,,,
            SI1,strike_in,SL,13m 55ch,down,LC1,,,
            SB1,speed_board,SL,13m 62ch,down,LC1,20/35 mph,420 m,
            DCI1,dci,SL,13m 1751yd,down,LC1,,,420 m
            AWS2,aws,SL,14m 59ch,up,,,,
            WB2,warning_board,SL,14m 50ch,up,LC1,,,
            SI2,strike_in,SL,14m 25ch,up,LC1,,,
            SB2,speed_board,SL,14m 18ch,up,LC1,20/35 mph,420 m,
            DCI2,dci,SL,14m 9yd,up,LC1,,,420 m
            T1,telephone,,,,LC1,,,
            T2,telephone,,,,LC1,,,""",
        "Trains": """
            id,acceleration,deceleration,brake_delay,length,slowest_speed
            Railcar,,,,,15 mph""",
        "Braking": _braking(
            "all,20 mph,level,210 m",
            "all,40 mph,level,600 m",
            "passenger,35 mph,level,280 m",
            "passenger,40 mph,level,350 m",
        ),
        **_LIMITS,
    },
    [_BRAKING_ADVICE, _LIMITS_ADVICE.format("the longest warning")],
)

CONTROLLED = Job(
    "controlled",
    "a CCTV crossing, or another MCB, and its signals",
    {
        "Project": _PROJECT.format(name="Station Road"),
        **_DOUBLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,auto_lower,amber_time,boom_delay,boom_descent,exit_boom_delay,\
road_lit,lit,contact_number,grid_reference
            LC1,Station Road,MCB-CCTV,DM; UM,14m 0ch,9 m,no,3 s,8 s,8 s,16 s,no,,01632 960101,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,aspects,readable_distance
            D1,distant,DM,12m 70ch,down,,,
            S1,main,DM,13m 50ch,down,,2,
            D2,distant,UM,15m 10ch,up,,,
            S2,main,UM,14m 30ch,up,,2,""",
        "Braking": _braking("all,60 mph,level,980 m"),
    },
    [_BRAKING_ADVICE],
)

FOOTPATH = Job(
    "footpath",
    "a footpath or bridleway, with whistle boards",
    {
        "Project": _PROJECT.format(name="Church Path"),
        **_SINGLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,crossing_length,extra_time,vehicles,lights,\
sighting_distance,audible_needed,audible_device,contact_number,grid_reference
            LC1,Church Path,FP,SL,14m 0ch,1.5 m,9 m,,no,none,260 m,yes,no,01632 960101,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,side
            W1,whistle_board,SL,13m 68ch,down,LC1,
            W2,whistle_board,SL,14m 12ch,up,LC1,""",
        **_LIMITS,
    },
    [_LIMITS_ADVICE.format("the furthest whistle board")],
)

USER_WORKED = Job(
    "user-worked",
    "a user worked crossing with telephones",
    {
        "Project": _PROJECT.format(name="Manor Farm"),
        **_SINGLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,vehicles,animals,traverse_time,extra_time,lights,\
sighting_distance,contact_number,grid_reference
            LC1,Manor Farm,UWC,SL,14m 0ch,4 m,,yes,35 s,,none,700 m,,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,side
            T1,telephone,,,,LC1,Down
            T2,telephone,,,,LC1,Up""",
        **_LIMITS,
    },
    [_LIMITS_ADVICE.format("the longest warning")],
)

STAFF = Job(
    "staff",
    "a staff crossing with white lights",
    {
        "Project": _PROJECT.format(name="Carr Sidings"),
        **_DOUBLE_LINE,
        "Crossings": """
            id,name,type,tracks,position,road_width,crossing_length,vehicles,lights,sighting_distance,sign_wording,\
at_station,contact_number,grid_reference
            LC1,Carr Sidings,STAFF,DM; UM,14m 0ch,2 m,9 m,no,white,,Caution - Cross only when light shows,\
no,01632 960101,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,side
            SI1,strike_in,DM,13m 50ch,down,LC1,
            SI2,strike_in,UM,14m 30ch,up,LC1,
            L1,light_unit,,,,LC1,Down
            L2,light_unit,,,,LC1,Up""",
    },
)

SIGNALS = Job(
    "signals",
    "three-aspect signals on plain line",
    {
        "Project": _PROJECT.format(name="Aldermere to Wendle"),
        "Tracks": """
            id,name,start,end,direction,block
            DM,Down Main,10m 0ch,16m 0ch,down,""",
        "Speeds": """
            track,from,to,speed,direction
            DM,10m 0ch,16m 0ch,60 mph,""",
        "Assets": """
            id,kind,track,position,direction,aspects,serves,readable_distance,minimum_readable_distance,fixed
            D101,distant,DM,11m 0ch,down,,,,,
            S101,main,DM,11m 60ch,down,3,,,,
            S103,main,DM,12m 40ch,down,3,,,,
            S105,main,DM,13m 20ch,down,3,,,,
            S107,main,DM,14m 0ch,down,2,,,,""",
        "Crossings": "id,name,type,tracks,position,road_width",
        "Routes": "id,signal,exit,class,sequence,indication,destination,release_distance",
        "Braking": _braking("all,60 mph,level,980 m"),
    },
    [_BRAKING_ADVICE],
)

JOBS = (AHB, LOCALLY_MONITORED, CONTROLLED, FOOTPATH, USER_WORKED, STAFF, SIGNALS)
