"""The preprint's Figure 1: the values of A cluster, and the eigenvalues of J do not."""
