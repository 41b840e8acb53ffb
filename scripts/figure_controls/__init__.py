"""The paper's theory, and the figure of the controls."""
