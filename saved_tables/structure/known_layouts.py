"""Some layouts are recognised by their headers: the wing's own, and those of common logbooks.

The built-in ones hold only what the headers do not say for themselves. docs/logs.md has their
sources.
"""

from functools import lru_cache

from saved_tables.cells import Cell, Row, shown, words
from saved_tables.options import SavedLayout, TableOptions

BUILT_IN: dict[str, SavedLayout] = {
    "ForeFlight": SavedLayout(
        headers=("Date", "AircraftID", "TimeOut", "TotalTime", "SimulatedFlight"),
        table="flights",
        columns={"AircraftID": "tail", "SimulatedFlight": "simulator", "To": "ignore"},
    ),
    "MyFlightbook": SavedLayout(
        headers=("Date", "Tail Number", "Total Flight Time", "Ground Simulator"),
        table="flights",
        columns={
            "Tail Number": "tail",
            # A number in its database.
            "Aircraft ID": "ignore",
            # What the pilot logs, taxiing included. Time in the air is under "Flying Time".
            "Total Flight Time": "block_time",
            "Flight Start": "takeoff",
            "Flight End": "landing",
            "Engine Start": "off_block",
            "Engine End": "on_block",
            "Engine Time": "ignore",
        },
    ),
    "LogTen": SavedLayout(
        headers=("flight_flightDate", "flight_totalTime"),
        table="flights",
        columns={
            "flight_flightDate": "date",
            "aircraft_aircraftID": "tail",
            "flight_selectedAircraftID": "tail",
            "flight_actualDepartureTime": "off_block",
            "flight_takeoffTime": "takeoff",
            "flight_landingTime": "landing",
            "flight_actualArrivalTime": "on_block",
            "flight_totalTime": "block_time",
            "flight_duration": "flight_time",
            "flight_simulator": "simulator",
        },
    ),
    "PILOTLOG": SavedLayout(
        headers=("AF_DEP", "AF_ARR", "AC_REG", "AC_ISSIM", "TIME_TOTAL"),
        table="flights",
        columns={
            "AC_ISSIM": "simulator",
            "IS_PREVEXP": "cancelled",
            "TIME_DEP": "off_block",
            "TIME_TO": "takeoff",
            "TIME_LDG": "landing",
            "TIME_ARR": "on_block",
            "TIME_AIR": "flight_time",
            "TIME_TOTAL": "block_time",
            "TIME_MODE": "zone",
        },
    ),
    "Wader": SavedLayout(
        headers=("isPreviousExperience", "isSimulator", "aircraftTailnumber", "parkingTime"),
        table="flights",
        columns={"startTime": "off_block", "parkingTime": "on_block"},
    ),
    "BTS on-time": SavedLayout(
        headers=("WHEELS_OFF", "WHEELS_ON", "TAXI_OUT", "AIR_TIME"),
        table="flights",
        columns={
            "FL_DATE": "date",
            "ACTUAL_ELAPSED_TIME": "block_time",
            "ELAPSED_TIME": "block_time",
            # Each is in the local time of its own airport.
            **dict.fromkeys(["WHEELS_OFF", "WHEELS_ON", "DEP_TIME", "ARR_TIME"], "ignore"),
            **dict.fromkeys(["DEPARTURE_TIME", "ARRIVAL_TIME"], "ignore"),
        },
        units=dict.fromkeys(["AIR_TIME", "ACTUAL_ELAPSED_TIME", "ELAPSED_TIME"], "minutes"),
    ),
}


def recognise(headers: Row, options: TableOptions) -> tuple[str | None, TableOptions]:
    """Return the name of any layout that has these headers, and the settings to read by.

    Flags come before a saved layout, that before [tables], and that before a built-in layout.
    """
    present = set(map(_key, headers))

    def best(layouts: dict[str, SavedLayout]) -> str | None:
        if options.layout:
            return options.layout if options.layout in layouts and len(present) > 1 else None
        fitting = [name for name, layout in layouts.items() if _fits(layout, headers, options)]
        return max(fitting, key=lambda name: _closeness(layouts[name]), default=None)

    if name := best(dict(options.layouts)):
        options = options.overridden_by(options.layouts[name])
    elif name := best(BUILT_IN):
        options = options.filled_in_from(BUILT_IN[name])
    return name, options.overridden_by(options.flags) if options.flags else options


def unasked_layout(name: str | None, options: TableOptions) -> SavedLayout | None:
    """Return the saved layout of this name, if it applies by itself and not by request."""
    return None if options.layout else options.layouts.get(name or "")


def _fits(layout: SavedLayout, headers: Row, options: TableOptions) -> bool:
    """Whether a layout applies by itself to a row of headers, in a file from this sender."""
    if not layout.headers or layout.squadron not in (None, options.sender):
        return False
    own = set(map(_key, layout.headers))
    if layout.exact:
        # It has each header as that was shown, which is cut short if it is long.
        return own - {""} == {_key(shown(header)) for header in headers} - {""}
    return own <= set(map(_key, headers))


def _closeness(layout: SavedLayout) -> tuple[bool, int, bool]:
    """Rank the layouts that fit: a squadron's own first, and then the one with most headers."""
    return layout.squadron is not None, len(layout.headers), layout.exact


@lru_cache(maxsize=4096)
def _key(header: Cell) -> str:
    return "".join(words(header))
