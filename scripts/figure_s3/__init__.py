"""Fig. S3 and control 3: every method on the neurons."""
