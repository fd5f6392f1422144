"""The rows of a table are compared with what is on record, to find what is new in them."""
