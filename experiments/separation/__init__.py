"""The preprint's Figure 4: the singular vectors sort the frequencies."""
