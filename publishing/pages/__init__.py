"""A plan as a page of HTML that needs no network and no script, and prints on A4."""
