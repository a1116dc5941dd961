"""The one-page printed report."""

import hfscope.reporting.plots  # noqa: F401 (prepares Qt)
