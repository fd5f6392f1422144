"""Will the hours be flown? The wing's own record is learnt from, and its plan replayed."""
