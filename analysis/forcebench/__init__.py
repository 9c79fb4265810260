"""Runs forcebench's binaries and turns their JSON into rankings and reports."""

__version__ = "0.1.0"
