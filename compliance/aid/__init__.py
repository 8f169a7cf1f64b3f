"""The design aid: remedies, windows, designs and headroom, all found by trying changes against the rules."""
