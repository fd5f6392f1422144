"""Which settings a form may edit, and in which form. Whatever is not listed here, none may."""

from collections.abc import Sequence
from dataclasses import dataclass

from service.settings.described import Key


@dataclass(frozen=True, slots=True)
class SettingsTopic:
    """The settings that are edited together, in one form."""

    slug: str
    title: str
    about: str
    # Whole sections or single keys, each as its path with dots.
    holds: tuple[str, ...]
    # For a set of sections with names of the wing's own, what one of them is: "check".
    each: str = ""

    @property
    def paths(self) -> list[tuple[str, ...]]:
        return [tuple(path.split(".")) for path in self.holds]

    def section(self, name: str) -> tuple[str, ...]:
        """Return the path to one of its named sections."""
        return *self.paths[0], name


TOPICS = (
    SettingsTopic(
        "wing", "Name and calendar", "What it is called, and how far it plans.", ("wing",)
    ),
    SettingsTopic(
        "phase", "Phase check", "The check that takes an aircraft into a dock.", ("check",)
    ),
    SettingsTopic(
        "checks",
        "Other checks",
        "Checks on the line, visits to a station, and life limits.",
        ("checks",),
        each="check",
    ),
    SettingsTopic(
        "station", "Own station", "Its docks, and the days on which it works.", ("station",)
    ),
    SettingsTopic(
        "stations",
        "Other stations",
        "A depot or a contractor that aircraft go to.",
        ("stations",),
        each="station",
    ),
    SettingsTopic(
        "flying", "Flying", "How much an aircraft may fly, and on which days.", ("flying",)
    ),
    SettingsTopic(
        "squadrons",
        "Squadrons",
        "What a squadron has of its own, such as another type's phase check.",
        ("squadrons",),
        each="squadron",
    ),
    SettingsTopic(
        "line",
        "Line and daily schedule",
        "Where the small checks are done, and how far the schedule looks.",
        ("line", "schedule"),
    ),
    SettingsTopic(
        "reserves",
        "Reserves",
        "Hours that some aircraft must always have left between them.",
        ("reserves",),
        each="reserve",
    ),
    SettingsTopic(
        "nights",
        "Nightly plan and approval",
        "When a plan is made, and whether it waits for a signature.",
        ("daemon.in_serve", "daemon.schedule", "delivery.approval"),
    ),
    SettingsTopic(
        "alerts",
        "Warnings and outlook",
        "How early you are warned, and what is assumed until there is a record.",
        ("alerts", "outlook"),
    ),
    SettingsTopic(
        "search", "Making a plan", "How long it takes, and how still it holds.", ("solver",)
    ),
    SettingsTopic(
        "files", "Reading files", "What a file cannot always say about itself.", ("tables",)
    ),
    SettingsTopic(
        "layouts",
        "Remembered layouts",
        "How files with certain headers are read. To remember one, name it as you record a file.",
        ("tables.layouts",),
        each="layout",
    ),
)

# The settings that no topic edits, each with the reason.
OUT_OF_REACH = {
    "mail": "It names a server, and who is sent the wing's plans.",
    "webhook": "It names a server that is sent the wing's plans.",
    "delivery.change_periods": "It belongs to mail and the webhook.",
    "delivery.change_hours": "It belongs to mail and the webhook.",
    "delivery.timeout_seconds": "It belongs to mail and the webhook.",
    "delivery.keep_plans": "It removes files from the server's disk.",
    "daemon.settle_seconds": "It suits the server's disk, which whoever runs the server knows.",
    "daemon.retry_seconds": "It suits the mail server, which whoever runs the server knows.",
}


def topic_of(key: Key) -> SettingsTopic | None:
    """Return the topic in which a key or a section is edited, or None if it is out of reach."""
    if any(_is_within(key, path.split(".")) for path in OUT_OF_REACH):
        return None
    # From the last, since a topic may hold a part of an earlier one's section.
    return next((t for t in TOPICS[::-1] if any(_is_within(key, path) for path in t.paths)), None)


def split_name(key: Key) -> tuple[str, str]:
    """Part a key into the name of its check, station or the like, and the rest with dots."""
    parts, topic = [part for part in key if isinstance(part, str)], topic_of(key)
    at = len(topic.paths[0]) if topic and topic.each else len(parts)
    return "".join(parts[at : at + 1]), ".".join(parts[:at] + parts[at + 1 :])


def _is_within(key: Key, path: Sequence[str]) -> bool:
    return list(key[: len(path)]) == list(path)
