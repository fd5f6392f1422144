"""This package turns a file's bytes into sheets of cells."""
