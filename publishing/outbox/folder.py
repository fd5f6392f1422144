"""The outbox: a folder for each reader, with its latest plan and the dated ones before it."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from planner.days.versions import PlanVersion
from planner.reports.stale import PlanToday
from publishing.outbox.bulletin import Bulletin
from publishing.outbox.formats import dated_name, documents
from storage.atomic import UNFINISHED, write_whole
from storage.audience import Audience, audiences

_PLAIN = re.compile(r"[^\W_]+(?:[ _-][^\W_]+)*")
_WINDOWS_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(?:com|lpt)[\d¹²³]")
_DATED = re.compile(r"\d{4}-\d\d-\d\d-plan-\d{5,}")
_LONGEST = 50


def fill_outbox(
    outbox: Path,
    version: PlanVersion,
    previous: PlanVersion | None,
    *,
    latest: bool,
    keep: int,
    today: PlanToday | None = None,
) -> list[str]:
    """Write every file that can be written, then raise the error of the first that could not.

    Returns a warning for each folder with an old file that could not be removed.
    """
    failures: list[Exception] = []
    warnings = []
    folders = {each: folder_of(outbox, each, version) for each in audiences(version)}
    for audience, folder in folders.items():
        bulletin = Bulletin(version, previous, audience, today=today)
        with _collecting(failures):
            _write_documents(folder, bulletin, latest, failures)
        stuck: list[Exception] = []
        with _collecting(stuck):
            old = _outdated(folder, keep, dated_name(bulletin)) if latest else []
            _remove([*folder.glob(f"{UNFINISHED}*"), *old], stuck)
        warnings += [f"An old file stays in the outbox until it is free: {e}" for e in stuck[:1]]
    if latest:
        _remove(_withdrawn(folders.values(), outbox), failures)
    if failures:
        raise failures[0]
    return warnings


@contextmanager
def _collecting(errors: list[Exception]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        errors.append(error)


def _write_documents(
    folder: Path, bulletin: Bulletin, latest: bool, failures: list[Exception]
) -> None:
    files = documents(bulletin) | {"txt": bulletin.to_text().encode()}
    for stem in (dated_name(bulletin), "latest") if latest else (dated_name(bulletin),):
        for ending, content in files.items():
            # On Windows, a workbook that someone has left open cannot be replaced or removed.
            with _collecting(failures):
                write_whole(folder / f"{stem}.{ending}", content)


def _remove(paths: Iterable[Path], errors: list[Exception]) -> None:
    for path in paths:
        with _collecting(errors):
            path.unlink(missing_ok=True)


def folder_of(outbox: Path, audience: Audience, version: PlanVersion) -> Path:
    if audience.station:
        return outbox / "stations" / safe_name(audience.station, version.basis.other_stations)
    if audience.squadron is None:
        return outbox / audience.kind
    names = [squadron.name for squadron in version.plan.squadrons]
    return outbox / "squadrons" / safe_name(audience.squadron, names)


def safe_name(name: str, among: Collection[str]) -> str:
    """The name itself if every file system keeps it apart from the others, else with a digest."""
    twins = [other for other in among if other != name and _folded(other) == _folded(name)]
    plain = _PLAIN.fullmatch(name) and len(name) <= _LONGEST and not _WINDOWS_DEVICE.fullmatch(name)
    if plain and not twins:
        return name
    words = "-".join(re.findall(r"[^\W_]+", name))[:_LONGEST] or "squadron"
    return f"{words}~{hashlib.sha256(name.encode()).hexdigest()[:10]}"


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKD", name).upper().casefold()


def _outdated(folder: Path, keep: int, newest: str) -> list[Path]:
    """The dated plans to delete: all but `keep`, not counting any for a later day."""
    dated = [path for path in folder.glob("*-plan-*") if _DATED.fullmatch(path.stem)]
    old = sorted({path.stem for path in dated if path.stem <= newest})[:-keep]
    return [path for path in dated if path.stem in old]


def _withdrawn(folders: Collection[Path], outbox: Path) -> list[Path]:
    """The `latest` files of squadrons and stations that have left the plan."""
    present = [folder for folder in folders if folder.is_dir()]
    latest = [*outbox.glob("squadrons/*/latest.*"), *outbox.glob("stations/*/latest.*")]
    return [path for path in latest if not any(map(path.parent.samefile, present))]
