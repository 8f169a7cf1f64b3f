"""Prints each finding of the plug-ins' rules, with its figures and its first remedy."""

import datetime

import lcx


def figure(quantity):
    return "-" if quantity is None else f"{quantity.to_base_units().magnitude:.1f}"


for name, select in (("route-faulty", ["CO", "HOUSE"]), ("branch", ["CO", "HOUSE"]), ("australia", ["CO"])):
    result = lcx.check(lcx.load(name), select=select, date=datetime.date(2026, 12, 21))
    print(name, "exits", result.exit_status())
    for each in result.findings:
        print(name, each.rule, each.subject, each.status, figure(each.measured), figure(each.limit))
        for remedy in each.remedies[:1]:
            print(name, each.rule, each.subject, "remedy", remedy.id, remedy.column, remedy.value)
        for line in (*each.working, *each.assumptions):
            if line.startswith(("The walk", "People walk")):
                print(name, each.rule, each.subject, line)
