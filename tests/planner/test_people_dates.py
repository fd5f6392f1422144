from datetime import date

from planner.people_dates import dated


def test_a_sentences_dates_are_for_people_but_not_a_quoted_cell_a_files_name_or_an_example():
    kept = 'log-2026-03-02.csv and 2026-03-02.csv: "2026-03-02" is no date such as 2026-03-16'
    text = f"{kept}, nor is 2026-13-45. It is down from 2025-06-01 through 2026-03-09."
    expected = f"{kept}, nor is 2026-13-45. It is down from 1 Jun 2025 through 9 Mar."
    assert dated(text, date(2026, 3, 5)) == expected
