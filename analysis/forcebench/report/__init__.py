"""Results for readers: tables, plots, terminal text and the HTML page."""
