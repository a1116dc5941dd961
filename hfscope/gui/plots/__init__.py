"""What the live view, the review and the workbench share of pyqtgraph."""

import pyqtgraph as pg

pg.setConfigOptions(mouseRateLimit=0, imageAxisOrder="row-major")
