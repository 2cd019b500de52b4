"""From a protocol file, and any table beside it, to a `Protocol`."""
