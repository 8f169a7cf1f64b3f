"""Layouts small enough to work the design aid on paper. The braking distances are invented."""

from tests.support import Plan

STRIKE_IN = "GB-PRACTICE:strike-in"
JOIN = "id,track,position,direction,to_track,to_position,to_direction,length\n"
BRAKING = """table,speed,gradient,distance
all,20,level,200
all,30,level,400
all,40,level,650
all,60,level,1000
all,70,level,1250
all,80,level,1500"""
AHBC = Plan(
    Tracks="id,start,end,direction\nDM,0,9000,increasing",
    Speeds="track,from,to,speed\nDM,0,9000,60",
    Crossings="id,name,type,tracks,position\nLC1,Fen Drove,AHBC,DM,5000",
    Assets="id,kind,track,position,direction\nSI1,strike_in,DM,4500,increasing",
    Braking=BRAKING,
)
BARE = AHBC.replace(Assets="")
# The near edge is at 4996 m.
ABCL = AHBC.set("LC1.type = ABCL", "LC1.road_width = 8").replace(
    Assets="""id,kind,track,position,speed
    DCI1,dci,DM,4991
    SB1,speed_board,DM,4500,30
    SI1,strike_in,DM,4400
    WB1,warning_board,DM,3400
    AWS1,aws,DM,3220"""
)
SIGNALS = BARE.replace(
    Crossings="", Assets="id,kind,track,position,aspects\nS1,main,DM,1000,3\nS3,main,DM,2300,3\nS5,main,DM,3200,3"
)
HELD = AHBC.set("SI1.position = 4200").add(
    Assets="id,kind,track,position,aspects\nS1,main,DM,4915.5,3", Trains="id,acceleration\nunit,1"
)
