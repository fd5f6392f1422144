"""Sharing one period's hours among a squadron's aircraft, so that each makes its next check."""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import Ints
from planner.solvers.compiled import compiled, in_place

LAST = 10**15


class Needs(NamedTuple):
    """This is what each aircraft of a squadron must and can fly in one period."""

    # What it flies, which starts as the least that it must, and the most that it can.
    hours: Ints
    most: Ints
    bank: Ints
    # What it must still fly before its next check, and the period that ends with that.
    owed: Ints
    deadline: Ints
    # The last period in which it can start on that, at its cap.
    latest_start: Ints
    # The first period that ends with it losing any hours that it has left, or LAST.
    lost_in: Ints
    # Room to work in.
    order: Ints
    target: Ints
    free_target: Ints


@compiled
def no_needs(size: int) -> Needs:
    """Make room for the needs of so many aircraft."""
    row = np.zeros((10, size), np.int64)
    return Needs(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7], row[8], row[9])


@in_place
def share_for_the_bank(needs: Needs, to_share: int, urgent: int) -> None:
    """Share out hours: first what cannot wait, then what would be lost, then to the fullest."""
    for each in range(len(needs.hours)):
        needs.order[each] = needs.latest_start[each]
        needs.target[each] = min(needs.most[each], needs.owed[each])
    urgent = min(urgent, to_share)
    to_share -= urgent - _raise_in_order(needs.hours, needs.target, needs.order, urgent)
    for each in range(len(needs.hours)):
        is_lost = needs.lost_in[each] < LAST
        needs.order[each] = needs.lost_in[each] - LAST if is_lost else -needs.bank[each]
    _raise_in_order(needs.hours, needs.most, needs.order, to_share)


@in_place
def share_evenly(needs: Needs, to_share: int, t: int, most_shares: float) -> None:
    """Share out hours so that each flies what it owes at a steady pace, and the rest alike.

    One that would lose hours flies them off, but no more than `most_shares` even shares a period.
    """
    size = len(needs.hours)
    total, able = to_share, 0
    for each in range(size):
        total += needs.hours[each]
        able += needs.most[each] > 0
    rest, share, sharing = total, total // max(1, able), 0
    for each in range(size):
        pace = needs.owed[each] // (needs.deadline[each] - t + 1)
        if needs.lost_in[each] < LAST:
            to_use_all = needs.bank[each] // (needs.lost_in[each] - t + 1)
            pace = max(pace, min(to_use_all, int(most_shares * share)))
        needs.target[each] = min(needs.most[each], pace)
        needs.order[each] = needs.deadline[each] if pace else LAST
        rest -= needs.target[each]
        sharing += pace == 0 and needs.most[each] > 0
    for each in range(size):
        if needs.order[each] == LAST:
            needs.target[each] = min(needs.most[each], max(share, rest // max(1, sharing)))
        # A part for everyone comes first, so that none is idle.
        given = min(to_share, max(0, needs.target[each] // 3 - needs.hours[each]))
        needs.hours[each] += given
        to_share -= given
        needs.free_target[each] = needs.target[each] if needs.order[each] == LAST else 0
        needs.target[each] -= needs.free_target[each]
    to_share = _raise_in_order(needs.hours, needs.target, needs.order, to_share)
    to_share = _raise_together(needs.hours, needs.free_target, to_share)
    _raise_together(needs.hours, needs.most, to_share)


@in_place
def _raise_in_order(hours: Ints, up_to: Ints, order: Ints, to_share: int) -> int:
    """Give hours to the lowest in `order` until it is full, and so on. Return what is left."""
    while to_share > 0:
        first = -1
        for each in range(len(hours)):
            if hours[each] < up_to[each] and (first < 0 or order[each] < order[first]):
                first = each
        if first < 0:
            break
        given = min(to_share, up_to[first] - hours[first])
        hours[first] += given
        to_share -= given
    return to_share


@in_place
def _raise_together(hours: Ints, up_to: Ints, to_share: int) -> int:
    """Give hours to all by equal amounts, each up to its limit. Return what is left."""
    while to_share > 0:
        with_room = 0
        for each in range(len(hours)):
            with_room += hours[each] < up_to[each]
        if not with_room:
            break
        step = max(1, to_share // with_room)
        for each in range(len(hours)):
            given = max(0, min(step, to_share, up_to[each] - hours[each]))
            hours[each] += given
            to_share -= given
    return to_share
