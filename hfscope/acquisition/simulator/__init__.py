"""Made-up exams (`synthetic`), played as a device (`playback`) or on a port (`serving`)."""
