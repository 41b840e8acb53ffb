"""One module of claims per figure. Each gives the table claims/<module>.csv."""
