"""The preprint's Figure 2: the condition number of every block of one DFT."""
