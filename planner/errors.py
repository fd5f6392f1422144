"""The one error that means "the input is wrong, and nothing was changed"."""


class InputError(ValueError):
    """Refused input. Each problem names its place and its cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
