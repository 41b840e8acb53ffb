"""Fig. S1: curvature of canonical surfaces and graphs."""
