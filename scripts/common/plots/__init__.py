"""The style and the marks that the figures share."""
