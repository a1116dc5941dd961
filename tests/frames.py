"""Hypothesis strategies for whatever the wire protocol can carry."""

from hypothesis import strategies as st

from hfscope.acquisition.sources.protocol import Channel, Description, Stream
from hfscope.domain.exam import ROLES
from hfscope.domain.sites import SITES

_channels = st.builds(
    Channel,
    role=st.sampled_from(ROLES),
    site=st.sampled_from([None, *SITES]),
    unit=st.sampled_from(["count", "mV", "FS"]),
    scale=st.floats(2**-30, 2**10, width=32),
    zero=st.integers(-(2**31), 2**31 - 1),
    lowest=st.integers(-(2**31), 0),
    highest=st.integers(1, 2**31 - 1),
)
_streams = st.builds(
    Stream,
    rate_hz=st.integers(1, 2**32 - 1).map(lambda millihertz: millihertz / 1e3),
    channels=st.lists(_channels, min_size=1, max_size=5).map(tuple),
    width=st.sampled_from([2, 3]),
    clock=st.integers(0, 255),
    offset_s=st.integers(-(2**31), 2**31 - 1).map(lambda us: us / 1e6),
)
descriptions = st.builds(
    Description,
    name=st.text(st.characters(min_codepoint=0x20, max_codepoint=0x7E), max_size=16),
    streams=st.lists(_streams, min_size=1, max_size=3).map(tuple),
    simulated=st.booleans(),
)


def tables(stream):
    """The counts of one frame, as a list of rows."""
    half, columns = 1 << (8 * stream.width - 1), len(stream.channels)
    count = st.integers(-half, half - 1) | st.sampled_from([-half, -1, half - 1])
    return st.lists(st.lists(count, min_size=columns, max_size=columns), min_size=1, max_size=20)
