"""A scheme as gates. Only CX and CZ act on two qubits, and no gate acts on more."""
