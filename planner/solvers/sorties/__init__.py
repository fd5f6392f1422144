"""The daily schedule is made here: by the clerk's rule, and then by CP-SAT in windows."""
