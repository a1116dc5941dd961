"""An exam's life, from its first sample to the archive, and whose exam it is. No Qt.

A program makes one `Workflow`, overrides what it can of `UserInterface`, and calls the steps in
`recording`, `saving`, `opening` and `correcting`. `Session` is the state that they change.
"""
