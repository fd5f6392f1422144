"""The schema of each answer of the API, for its OpenAPI description.

The answers themselves come from the service's `to_json`, and tests/webui/test_openapi.py holds the
two together. A dataclass that goes out whole, by `asdict`, is its own schema.
"""

from pydantic import BaseModel, ConfigDict


class Schema(BaseModel):
    """A key with a default may be absent. The string below a key is its description."""

    model_config = ConfigDict(use_attribute_docstrings=True)


class ProblemsJson(Schema):
    """The request was not carried out."""

    problems: list[str]
    """Each cause, as a sentence."""


class MessagesJson(Schema):
    """The request was carried out."""

    messages: list[str]
    """What was done and any warnings, as sentences."""
