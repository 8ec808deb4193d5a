"""Readers and writers. Importing this package imports no dependency."""
