"""Uses the parts of docs/python.md that 1.0.0-programs/program.py does not, and prints what it gets."""

import datetime

import lcx

DATE = datetime.date(2026, 12, 21)
layout = lcx.load("route-faulty")

result = lcx.check(layout, date=DATE, only="Mill Lane", ignore=["RIS-0792-CCS:2.6.7"], strict_sign_off=True)
for finding in result.findings:
    if finding.status == "fail":
        print("only", finding.rule, finding.subject, finding.review, finding.works)
print("kept to it", all("LC2" not in each.involves and "2.6.7" not in each.rule for each in result.findings))
print("sheet", lcx.render(result, "html").startswith(b"<!"))
for kind in sorted({str(each.review) for each in result.findings if each.status == "review"}):
    print("review", kind)

for cell in lcx.check(layout, date=DATE, select="RIS-0792-CCS:2.6.5.1", remedies=False).unchecked:
    if cell.id == "LC2":
        print("unchecked", cell.id, cell.column, cell.source, type(cell.why))

options = {"line_speed": "90 mph", "between": ("14m 0ch", "15m 10ch"), "keep_restrictions": True}
for finding in lcx.check(layout, date=DATE, select="GB-PRACTICE:strike-in", remedies=False, **options).findings:
    print("at 90 mph", finding.subject, finding.status, f"{finding.limit.magnitude:.1f}")
