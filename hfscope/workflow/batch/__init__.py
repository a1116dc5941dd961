"""Many exams through the pipeline: in this process, in several, or on a cluster."""
