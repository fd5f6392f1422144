"""A live wing's daily schedule is made, read, fixed by hand and watched here."""
