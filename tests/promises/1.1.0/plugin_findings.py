"""Prints each finding of the plug-ins' rules, with its figures and its first remedy."""

import json
import subprocess
import sys

import lcx


def figure(quantity):
    return "-" if quantity is None else f"{quantity.to_base_units().magnitude:.1f}"


subprocess.run([sys.executable, "-m", "lcx", "new", "isle.xlsx", "--job", "chain"], check=True, capture_output=True)
for name, select in (("isle.xlsx", "ISLE-1"), ("zenda", "RUR-1"), ("route-faulty", "HOUSE")):
    result = lcx.check(lcx.load(name), select=select)
    print(name, "exits", result.exit_status())
    for each in result.findings:
        print(name, each.rule, each.subject, each.status, each.review, figure(each.measured), figure(each.limit))
        for remedy in each.remedies[:1]:
            print(name, each.rule, each.subject, "remedy", remedy.id, remedy.column, remedy.value)
    for row in json.loads(lcx.render(result, "json")).get("chains", []):
        print(name, "chains", row["site"], row["crossing"], row["findings"])
