"""Each kind of device as a `source.Source`, and the bytes that boards send."""
