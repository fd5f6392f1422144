"""Each day's missions are filled as ordered, then as timetabled, and then by rule."""

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.daily.replay import DayReplay
from planner.model.daily.rules import able_to_begin, able_to_serve, bound_to


def todays_missions(replay: DayReplay, timetabled: Ints, next_stay: Ints) -> Ints:
    """Give each aircraft its mission today. `timetabled` is by day, `next_stay` a day each."""
    fleet, day = replay.fleet, replay.day
    serves = bound_to(replay)
    may_stay = able_to_serve(replay, replay.serving)

    def vacancies(mission: int) -> int:
        """Count the aircraft that a mission still lacks today."""
        return max(0, int(fleet.wanted[day, mission] - np.count_nonzero(serves == mission)))

    def send(mission: int, able: Flags) -> None:
        """Fill a mission's vacancies with those that are able, and not yet on another."""
        serves[(able & (serves == AT_HOME)).nonzero()[0][: vacancies(mission)]] = mission

    # A mission that few aircraft suit chooses first.
    missions = sorted(fleet.wanted[day].nonzero()[0].tolist(), key=fleet.suits.sum(axis=0).item)
    for mission in missions:
        is_timetabled = timetabled[day] == mission
        send(mission, is_timetabled & may_stay & (replay.serving == mission))
        if vacancies(mission) and is_timetabled.any():
            send(mission, is_timetabled & able_to_begin(replay, mission))
    for mission in missions:
        send(mission, may_stay & (replay.serving == mission))
    for mission in filter(vacancies, missions):
        able = (able_to_begin(replay, mission) & (serves == AT_HOME)).nonzero()[0]
        order = _best_first(replay, mission, timetabled, next_stay)
        serves[order[np.isin(order, able)][: vacancies(mission)]] = mission
    return serves


def _best_first(replay: DayReplay, mission: int, timetabled: Ints, next_stay: Ints) -> Ints:
    """Sort aircraft by how long each could stay, then by how few missions it suits, then bank."""
    fleet, day = replay.fleet, replay.day
    hours = fleet.mission_hours_before[day:, mission] - fleet.mission_hours_before[day, mission]
    ends = np.count_nonzero(fleet.wanted[day:, mission])
    elsewhere = ~np.isin(timetabled[day:], (AT_HOME, mission)) | fleet.down[day:-1]
    days = np.minimum.reduce(
        [
            np.searchsorted(hours, replay.bank),
            np.minimum(next_stay, replay.due.min(axis=1)) - day,
            np.where(elsewhere.any(axis=0), elsewhere.argmax(axis=0), ends),
        ]
    )
    return np.lexsort((-replay.bank, fleet.suits.sum(axis=1), -np.minimum(days, ends)))
