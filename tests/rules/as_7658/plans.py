"""Trains run at 108 km/h, or 30 m/s: A is 750 m out and gives 25 s, and B is 600 m out and gives 20 s."""

from tests.support import Plan

LIGHTS = Plan(
    Project="key,value\nstandards,AU\npositions,m\nspeeds,km/h",
    Tracks="id,start,end,direction\nM,0,10000,both",
    Speeds="track,from,to,speed\nM,0,10000,108",
    Crossings="id,name,type,tracks,position,crossing_length\nLX,Silo Road,LIGHTS,M,5000,15",
    Assets="id,kind,track,position,direction\nA,strike_in,M,4250,increasing\nB,strike_in,M,5600,decreasing",
)
