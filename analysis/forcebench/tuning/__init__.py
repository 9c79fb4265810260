"""The search for the fastest settings of a whole run."""
