"""An exam as DICOM `objects`, and the `outbox` that sends them."""
