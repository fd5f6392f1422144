"""The latest daily schedule lies in the outbox, beside each reader's plan."""

from datetime import tzinfo
from pathlib import Path

from planner.days.schedule import DailySchedule
from publishing.outbox.folder import safe_name
from publishing.outbox.formats import MEDIA_TYPES
from publishing.schedule.files import schedule_file
from storage.atomic import sweep, write_whole


def publish_schedule(outbox: Path, schedule: DailySchedule, zone: tzinfo) -> list[OSError]:
    """Write every file that can be written, and return the errors of those that could not."""
    names = [part.name for part in schedule.squadrons]
    folders = {outbox / "squadrons" / safe_name(n, names): schedule.of_squadron(n) for n in names}
    folders |= {outbox / "wing": schedule, outbox / "line": schedule}
    errors = []
    for folder, own in folders.items():
        for ending in MEDIA_TYPES:
            content = schedule_file(own, ending, zone, for_the_line=folder == outbox / "line")
            try:
                write_whole(folder / f"schedule.{ending}", content)
            except OSError as error:
                errors.append(error)
    try:
        # The delivery of a plan sweeps the other folders.
        sweep(outbox / "line")
        present = [folder for folder in folders if folder.is_dir()]
        for path in list(outbox.glob("squadrons/*/schedule.*")):
            if not any(map(path.parent.samefile, present)):
                path.unlink()
    except OSError as error:
        errors.append(error)
    return errors
