"""The window. It shows and asks; it computes nothing."""

from hfscope.domain.windows import load_runtime_before_qt

load_runtime_before_qt()
