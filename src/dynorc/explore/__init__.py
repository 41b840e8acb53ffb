"""A scan as its reader sees it: the findings, and the page on which to explore them."""
