"""How checking works: rules and verdicts, the engine, running time, braking, waivers and remedies."""
