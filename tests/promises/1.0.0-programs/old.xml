<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="lcx" tests="1" failures="0" errors="0" skipped="1">
 <testsuite name="Fen Line" tests="1" failures="0" errors="0" skipped="1">
  <properties><property name="caveat" value="Only the rules selected were checked: GB-PRACTICE:strike-in."/></properties>
  <testcase classname="GB-PRACTICE:strike-in" name="LC1/DM/increasing/SI1" file="project/design/Lineside.csv"><skipped message="waived: The distance from strike-in SI1 to Fen Drove is 700 m; the least allowed is 724.2 m.">LC1/DM/increasing/SI1: The distance from strike-in SI1 to Fen Drove is 700 m; the least allowed is 724.2 m. Waived: Bridge (DEV-1, accepts 700 m, until 2026-12-22).
SI1 to LC1 = 700 m along the track
Length run in 27 s = 724.2 m at 60 mph (27 s) = 724.2 m
700 m &lt; 724.2 m
Cells: Lineside.csv:2, Crossings.csv:2, Speeds.csv:2, Waivers.csv:2</skipped></testcase>
 </testsuite>
</testsuites>
