"""What an import or an order did, in the terminal."""

from cli.reading_view import show_reading
from cli.terminal import console, say, table
from planner.words import counted
from service.effect import Effect
from service.ingest import Receipt


def show_files(receipt: Receipt) -> None:
    for file in receipt.files:
        number = "" if receipt.dry_run else f" (import {file.import_id})"
        say(f"{file.file}{number}: {file.summary}.", "bold")
        for reading in file.readings:
            show_reading(reading)
        for note in file.notes:
            is_warning = note in file.warnings
            say(f"  Warning: {note}" if is_warning else f"  {note}", "yellow" if is_warning else "")
    if receipt.new_checks:
        verb = "It would add" if receipt.dry_run else "Added"
        say(f"{verb} {counted(len(receipt.new_checks), 'check')} to the settings:", "bold")
    for check in receipt.new_checks:
        say(f"  {check}")


def show_effect(effect: Effect) -> None:
    if rows := effect.rows:
        console().print(table(("Tail", "Before", "After"), rows))
    if checks := effect.checks:
        console().print(table(("Check", "Before", "After"), checks))
    for warning in effect.warnings:
        say(f"Warning: {warning}", "yellow")
    for alert in effect.new_alerts:
        say(f"Alert: {alert.message}", "yellow")
