"""Uses each function, argument and attribute that docs/python.md lists, and prints what it gets."""

import datetime
import io
import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import lcx

DATE = datetime.date(2026, 12, 21)

layout = lcx.load(Path("route-faulty"))
print("layout", layout.name, layout.path, f"{layout.track_length.to('km').magnitude:.2f} km", list(layout.notes))
for key, count in layout.counts.items():
    print("count", key, count)

result = lcx.check(layout, select=["RIS-0792-CCS"], date=DATE)
print("result", result.layout.name, result.date, result.summary["fail"], result.summary[lcx.Status("fail")])
print("findings", len(result.findings) == sum(result.summary.values()), result.findings[0] in result.findings)
print("notes", [str(note) for note in result.notes])
for level in ("fail", "no-data", "review", "advisory"):
    print("exit status", level, result.exit_status(fail_on=level))
for finding in result.findings:
    if finding.status == "fail":
        print(finding.rule, finding.subject, sorted(finding.involves), finding.sources[0], type(finding.message))
        print(finding.rule, finding.subject, f"{finding.measured.magnitude:.1f}", f"{finding.limit.magnitude:.1f}")
        words = (*finding.working, *finding.assumptions, *finding.defaults)
        print(finding.rule, finding.subject, "words are text:", all(isinstance(each, str) for each in words))
        for remedy in finding.remedies[:1]:
            parts = remedy.id, remedy.column, remedy.value, dict(remedy.also), list(remedy.breaks), remedy.adds
            print(finding.rule, finding.subject, *parts, type(remedy.text))

board = next(each for each in result.findings if each.rule == "RIS-0792-CCS:2.6.5.1" and "SB41" in each.involves)
print("units", f"{board.measured.to('yd').magnitude:.1f}", f"{board.measured.to('ch').magnitude:.2f}")
print("statuses", sorted(str(each) for each in lcx.Status), isinstance(board, lcx.Finding))
print("classes", isinstance(layout, lcx.Layout), isinstance(result, lcx.Result), type(board.remedies[0]) is lcx.Remedy)

print("html", lcx.render(result).startswith(b"<!"), lcx.render(result, form="html") == lcx.render(result))
print("json", json.loads(lcx.render(result, "json"))["summary"]["fail"])
print("sarif", sum(each["level"] == "error" for each in json.loads(lcx.render(result, "sarif"))["runs"][0]["results"]))
print("junit", len(ElementTree.fromstring(lcx.render(result, "junit")).findall(".//failure")))
print("matrix", zipfile.is_zipfile(io.BytesIO(lcx.render(result, "matrix"))))

faster = lcx.check(lcx.load("route.xlsx"), select="GB-PRACTICE:strike-in", line_speed="90 mph", remedies=False)
for finding in faster.findings:
    print("at 90 mph", finding.subject, finding.status, list(finding.remedies))

mapped = lcx.load("project/design", "project/Waivers.csv", mapping="project/names.toml")
print("mapped", [str(each.status) for each in lcx.check(mapped, select="GB-PRACTICE:strike-in", date=DATE).findings])
print("map", lcx.check(lcx.load("curve-faulty.geojson", crs="EPSG:4326"), remedies=False).exit_status())

try:
    lcx.load("project/design")
except lcx.LayoutError as error:
    print("LayoutError", all(str(each.place) and each.message for each in error.problems))
try:
    lcx.check(layout, select=["no-such-rule"])
except lcx.CannotCheck:
    print("CannotCheck", issubclass(lcx.RuleCrashed, lcx.CannotCheck))
