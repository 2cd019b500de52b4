"""Everything that is written: matrices, certificates, circuits, protocols and pages."""
