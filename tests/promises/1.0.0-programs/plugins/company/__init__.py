"""An invented standard for every region. It is a package, so lcx must find the rules in its modules."""

from lcx.plugin import Standard

STANDARD = Standard("CO", "Company rules", "Issue 3", draft=True)
STANDARD.process("0.1", "Designs are checked twice", "A second engineer checks each design.")
