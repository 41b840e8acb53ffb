"""What mkdocs needs to build the docs as a site: `make docs`."""
