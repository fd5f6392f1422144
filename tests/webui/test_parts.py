"""The officer changes an engine in the browser, and a squadron sees only its own."""

import re

from tests.support.parts import engine_wing, places
from tests.support.web import served, words


def test_an_engine_is_changed_with_a_form_that_shows_its_effect_first(tmp_path):
    home = engine_wing(tmp_path)
    with served(home.path) as server:
        officer, day = server.officer(), "2026-03-10"
        assert "E9 engine shelf 100.0 h" in words(officer.get("/parts"))
        assert "E1 " not in words(officer.get("/parts", params={"find": "shelf"}))
        assert 'href="/part?serial=E3"' in officer.get("/aircraft", params={"tail": "102"}).text
        form = officer.get("/part/fit", params={"instead_of": "E3"}).text
        assert re.search(r'<option value="E3" selected', form)

        taken = officer.submit("/part/fit", serial="E9", tail="102", day=day, back="/part/fit")
        assert "E3 is the engine of 102" in words(taken)
        assert "--" not in words(taken)

        change = {"serial": "E9", "instead_of": "E3", "day": day}
        assert "30.0 h left 2900.0 h left" in words(officer.submit("/part/fit", **change))
        assert places(home)["E9"] == (None, None)
        done = officer.submit("/part/fit", **change, confirmed="true")
        assert "engine E9 on 102" in words(done)
        assert (places(home)["E9"], places(home)["E3"]) == (("102", None), (None, None))

        blue = server.person("Blue ops", "squadron", "Blue")
        assert not re.search(r"\bE\d\b", words(blue.get("/due", params={"within": 36_600})))
