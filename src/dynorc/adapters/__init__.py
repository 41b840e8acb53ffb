"""dynorc in the shapes that other libraries expect. Each library is imported only when used."""
