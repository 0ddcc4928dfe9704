"""The preprint's Figure 3: DFTs of neighbouring lengths differ by a factor of low rank."""
