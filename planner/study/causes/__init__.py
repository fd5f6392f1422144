"""Why a new plan differs from the last, and what holds its flying back, as far as can be shown."""
