"""The Australian starters. Every place and position in them is invented."""

from layouts.country import Job

_PROJECT = """
    name,revision,default_gradient
    {name},,level"""


def _line(direction: str) -> dict[str, str]:
    return {
        "Tracks": f"""
            id,name,start,end,direction
            ML,Main Line,42 km,50 km,{direction}""",
        "Speeds": """
            track,from,to,speed,direction
            ML,42 km,50 km,100 km/h,""",
    }


PASSIVE = Job(
    "passive",
    "a road crossing with signs alone",
    {
        "Project": _PROJECT.format(name="Bore Track"),
        **_line("both"),
        "Crossings": """
            id,name,type,tracks,position,road_width,sighting_distance,required_sighting,traverse_time,\
stacking_distance,design_vehicle,footway,renewal_interval
            LX1,Bore Track,PASSIVE,ML,46 km,5 m,,,,400 m,19 m,none,15 years""",
        "Assets": """
            id,kind,track,position,direction,serves""",
    },
    ["lcx does not hold AS 1742.7. Work out required_sighting from it, and give that with the sighting_distance."],
)

ACTIVE = Job(
    "active",
    "a road crossing with lights; booms can be added",
    {
        "Project": _PROJECT.format(name="Quarry Road"),
        **_line("increasing"),
        "Crossings": """
            id,type,tracks,position,road_width,crossing_length,flash_rate,light_diameter,ip_rating,footway,traffic_lights,\
island_length,stacking_distance,design_vehicle,renewal_interval
            LX1,LIGHTS,ML,46 km,9 m,12 m,50,200 mm,IP65,none,no,0 m,120 m,19 m,15 years""",
        "Assets": """
            id,kind,track,position,direction,serves
            SI1,strike_in,ML,45.2 km,increasing,LX1""",
    },
    [
        "For booms, make the type BOOMS, and add the columns boom_delay, boom_descent and boom_raise.",
        "An island_length of 0 is no island track. If there is one, give its length, and add the column overhang.",
        "Where trains run both ways, make the track's direction both, and add a strike-in on the other side.",
    ],
)

JOBS = (PASSIVE, ACTIVE)
