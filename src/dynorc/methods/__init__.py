"""Ways to get curvatures and error bounds, each as times x pairs, at ascending raw times."""
