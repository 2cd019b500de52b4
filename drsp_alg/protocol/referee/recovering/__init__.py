"""For one outcome: a recovery and its proof, or the proof that there is none."""
