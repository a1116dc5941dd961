"""A model's finding for an exam's sounds, through `classifier.classify`."""
