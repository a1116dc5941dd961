import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.streaming.ring import Ring


@given(
    st.integers(1, 40), st.lists(st.tuples(st.integers(-10, 60), st.integers(1, 90)), min_size=1)
)
def test_a_ring_reads_like_the_end_of_an_endless_list(capacity, writes):
    ring, written, end = Ring(capacity), {}, None
    for number, (skip, count) in enumerate(writes):
        index = skip if end is None else end + skip
        ring.write(index, np.arange(count, dtype=np.float32) + 100 * number)
        for i in range(index if end is None else max(index, end), index + count):
            written[i] = i - index + 100 * number
        end = index + count if end is None else max(end, index + count)
        asked = range(end - capacity - 5, end + 5)
        expected = [written.get(i, np.nan) if i >= end - capacity else np.nan for i in asked]
        np.testing.assert_array_equal(ring.read(asked.start, asked.stop), expected)
