"""The tidy table behind each panel, and the claims."""
