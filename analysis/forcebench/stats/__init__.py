"""What follows from measurements: ratios with intervals, rankings and fitted models."""
