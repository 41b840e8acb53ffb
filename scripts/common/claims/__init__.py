"""What a verdict is, the tests that judges use, and the table of all verdicts."""
