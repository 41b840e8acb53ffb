"""The methods that geometric modularity is compared with; `catalogue` lists and runs them."""
