"""What signallers do. These raise no findings."""
