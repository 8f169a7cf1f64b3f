"""The duties of the infrastructure manager, the road manager and others. They raise no findings."""

from rules.as_7658 import process

# fmt: off
for _clause, _title, _paraphrase in (
    ("2.2", "Alternatives come first",
     "Before designing a crossing, the infrastructure manager weighs a bridge, an underpass or closure."),
    ("2.4.2", "Private crossings",
     "The owner controls access under an interface agreement. Each is identified, assessed and given fit controls."),
    ("2.5", "Records",
     "Both managers keep each crossing's number, access type, incidents, risks, controls, drawings and maintenance."),
    ("2.6", "Interface agreements",
     "Assessment and design are coordinated among all parties, and changes are made known as the agreement says."),
    ("2.7", "Passing on faults",
     "The infrastructure manager names who hears of a fault, and has procedures for telling the others concerned."),
    ("3.1.1", "Assessing risk",
     "Risk is assessed with all stakeholders at every change, with queuing and trapping at four-quadrant crossings. "
     "Each recommendation is carried out, or the reason for not doing so is recorded."),
    ("3.1.2", "The method of assessment",
     "Assessment follows the railway's procedures and the law, and cuts risk so far as is reasonably practicable."),
    ("3.1.3", "Human factors", "Risks from how people behave are found, studied and reduced throughout its life."),
    ("3.3", "Managing change",
     "Changes go through the railway's safety system. Councils and road managers give notice of theirs."),
    ("4.1", "Who maintains what", "The interface agreement says where each manager's maintenance ends."),
    ("4.2", "Managing road controls",
     "The infrastructure manager has written processes that keep crossings to AS 1428.1 and AS 1742.7."),
    ("5.1.2", "The design process",
     "A risk assessment chooses the controls. Preliminary and detailed design follow, and are verified and validated."),
    ("5.9", "Road-rail vehicles and track machines",
     "The infrastructure manager decides whether they work the crossing reliably, or need special arrangements."),
    ("5.12", "A programme for the works",
     "A programme sets out the works and interfaces needed to build, test and commission the crossing safely."),
    ("5.13", "Application data", "Data and software are controlled under AS 7718 or the railway's own standards."),
    ("6.1", "Answering alarms", "A written process tells control staff how to answer a crossing's alarms."),
    ("6.2", "Resetting axle counters",
     "Methods of reset are agreed, defined and assessed, with provision for road-rail vehicles that join or leave."),
    ("6.3.1", "Using manual and emergency switches",
     "The switches are locked away, and only competent people use them, once the crossing is protected."),
    ("6.4", "Lines with no traffic",
     "Crossings on a suspended line are still managed, and their agreements are reviewed with the road manager."),
    ("6.5", "Reopening a crossing",
     "It is assessed, recommissioned, certified and signed, and the road manager told, before trains run again."),
    ("6.6", "Reports from drivers and the public", "Train drivers and road users have a way to report faults."),
    ("6.7", "Degraded working", "A written process covers running trains over an active crossing that is faulty."),
    ("6.8", "Abnormal road vehicles",
     "A heavy vehicle's route is assessed, and it has the railway's written authority if it could do damage. "
     "The railway has a process for such requests."),
    ("7.1", "Maintenance",
     "Procedures, agreed with the road manager, cover inspection, testing, repair, records and users' feedback."),
    ("7.2", "Track and civil maintenance", "Plants are cut back to keep the sight lines."),
    ("7.3", "Signalling maintenance", "Active crossings are maintained and inspected to the railway's plans."),
    ("7.4/records", "Renewals",
     "The life of each part is recorded, stakeholders join in a renewal, and a new kind of part is approved first."),
    ("7.6", "Closing a crossing", "All stakeholders, and the people whose journeys change, join in a closure."),
    ("7.7", "Disposal", "Old equipment is disposed of as its maker, the railway and the law require."),
    ("8", "New technology",
     "It does the same job as what it replaces, under existing standards or ones written alongside it."),
    ("A.1", "The hazard register",
     "Each infrastructure manager keeps one. Owners of private crossings see that visitors follow the procedures."),
):
    process(_clause, _title, _paraphrase)

for _clause, _title, _paraphrase in (
    ("2.3.1", "Choosing the controls",
     "The choice should weigh the road and rail traffic, sighting, queues, short stacking and likely changes."),
    ("4.6.1", "The track's structure",
     "Formation, ballast, sleepers and fastenings should suit the road above them, and resist corrosion."),
    ("5.6", "Cyber security", "A crossing that could be attacked should be assessed, and designed with AS 7770."),
    ("6.3.2", "Manual switches",
     "Where trains shunt or load nearby without crossing, crews should have a switch, and a sign to remind them."),
    ("7.5", "Upgrades", "An upgrade that a risk assessment calls for should follow this standard."),
):
    process(_clause, _title, _paraphrase, guidance=True)
# fmt: on
