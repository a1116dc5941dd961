"""Where S1 and S2 are. `heart_sound.reading` chooses among these methods."""
