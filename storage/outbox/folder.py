"""The outbox: a folder for each reader, with its latest plan and the dated ones before it."""

import hashlib
import re
import unicodedata
from collections.abc import Collection
from pathlib import Path

from planner.ledger.versions import PlanVersion
from storage.atomic import sweep, write_whole
from storage.outbox.audience import Audience, audiences
from storage.outbox.bulletin import Bulletin
from storage.outbox.formats import dated_name, documents

_PLAIN = re.compile(r"[^\W_]+(?:[ _-][^\W_]+)*")
_WINDOWS_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(?:com|lpt)[\d¹²³]")
_DATED = re.compile(r"\d{4}-\d\d-\d\d-plan-\d{5,}")
_LONGEST = 50


def fill_outbox(
    outbox: Path, version: PlanVersion, previous: PlanVersion | None, *, latest: bool, keep: int
) -> None:
    """Write every file that can be written, then raise OSError for the first that could not."""
    failures = []
    folders = {each: folder_of(outbox, each, version) for each in audiences(version)}
    for audience, folder in folders.items():
        bulletin = Bulletin(version, previous, audience)
        files = documents(bulletin) | {"txt": bulletin.to_text().encode()}
        for stem in (dated_name(bulletin), "latest") if latest else (dated_name(bulletin),):
            for ending, content in files.items():
                try:
                    write_whole(folder / f"{stem}.{ending}", content)
                except OSError as error:
                    # On Windows, a workbook that someone has left open cannot be replaced.
                    failures.append(error)
        sweep(folder)
        if latest:
            _prune(folder, keep, dated_name(bulletin))
    if failures:
        raise failures[0]
    if latest:
        _withdraw_all_but(folders.values(), outbox)


def folder_of(outbox: Path, audience: Audience, version: PlanVersion) -> Path:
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


def _prune(folder: Path, keep: int, spare: str) -> None:
    dated = [path for path in folder.glob("*-plan-*") if _DATED.fullmatch(path.stem)]
    kept = {spare, *sorted({path.stem for path in dated})[-keep:]}
    for path in dated:
        if path.stem not in kept:
            path.unlink()


def _withdraw_all_but(folders: Collection[Path], outbox: Path) -> None:
    """A squadron that has left the plan must not find an old one under `latest`."""
    for path in outbox.glob("squadrons/*/latest.*"):
        if not any(path.parent.samefile(folder) for folder in folders):
            path.unlink()
