"""From a source's blocks to signals on one clock. Only the recorder drives it."""
