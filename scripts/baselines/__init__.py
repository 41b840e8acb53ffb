"""One file for each method that geometric modularity is compared with."""
