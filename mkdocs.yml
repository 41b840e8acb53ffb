site_name: dynorc
site_description: Dynamical Ollivier-Ricci curvature and multiscale communities of networks
site_dir: build/site
strict: true
use_directory_urls: false  # so that the pages also open as files, with no server
hooks: [scripts/site/hooks.py]
watch: [README.md, src]
extra_css: [site.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the theme would fetch its fonts from the network
  palette: {primary: indigo, accent: deep orange}
  features: [navigation.sections, navigation.footer]

markdown_extensions:
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}  # as on GitHub

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            extensions: [scripts/site/defaults.py]
            docstring_section_style: list
            docstring_options: {warn_missing_types: false, returns_multiple_items: false}
            members_order: source
            separate_signature: true
            show_root_heading: true
            show_source: false

# The hooks make index.md from the README, and docstrings.md and the notebooks' pages.
nav:
  - Home: index.md
  - Tutorial:
      - From a network to its scales: tutorial.md
      - "Notebook: the method": notebooks/method_step_by_step.md
      - "Notebook: your own network": notebooks/your_own_network.md
      - "Notebook: single cells": notebooks/single_cells.md
  - How-to:
      - Bottlenecks and short cuts: how-to/bottlenecks.md
      - Large and directed networks: how-to/large-networks.md
      - Many graphs and dense similarities: how-to/many-graphs.md
      - The paper's comparison on your network: how-to/own-network.md
      - Your method beside the paper's: how-to/own-method.md
      - Other packages: how-to/other-packages.md
  - Reference:
      - command.md
      - The page and the picture: page.md
      - Input: input.md
      - api.md
      - docstrings.md
      - stored-results.md
      - glossary.md
      - development.md
      - Changelog: CHANGELOG.md
  - Numerics:
      - curvature.md
      - sketch.md
      - communities.md
      - benchmarks.md
  - Replication:
      - Report: report.md
      - replication-methods.md
      - workflow.md
      - "Notebook: the published results": notebooks/published_results.md
