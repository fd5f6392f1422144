import pytest

from tests.support.long import long_after
from tests.support.night import configure, night, night_wing, retry, waiting
from tests.support.programme import DEPOT
from tests.support.servers import (
    PASSWORD,
    LocalMailServer,
    attachments,
    certified,
    endless_greeting,
)

RED = 'squadrons.Red = ["red@wing.test"]'


@pytest.mark.parametrize("security", ["starttls", "tls", "none"])
@pytest.mark.filterwarnings("ignore:Requiring AUTH")
def test_a_squadron_is_mailed_its_own_plan_with_the_files_attached(tmp_path, tls, security):
    with LocalMailServer(tls, security).running() as server:
        home = night_wing(tmp_path, server.settings() + RED)
        night(home, "2026-03-02")
    [got] = server.received
    assert (got.to, got.raw["Subject"]) == ("red@wing.test", "Red: plan 1 as of 2026-03-02")
    assert [row["tail"] for row in got.plan["aircraft"]] == ["101", "102", "103"]
    assert "induction of 101" in got.raw.get_body().get_content()
    files = attachments(got.raw)
    assert set(files) == {"csv", "html", "ics", "json", "xlsx"}
    assert files["csv"] == (home.path / "outbox/squadrons/Red/latest.csv").read_bytes()


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_a_server_that_is_not_trusted_is_sent_nothing(tmp_path, tls, monkeypatch, security):
    monkeypatch.delenv("SSL_CERT_FILE")
    with LocalMailServer(tls, security).running() as server:
        home = night_wing(tmp_path, server.settings() + RED)
        night(home, "2026-03-02")
    assert server.received == []
    assert "certificate verify failed" in waiting(home)[0].error


def test_a_server_without_tls_is_sent_nothing_in_the_clear(tmp_path, tls):
    with LocalMailServer(tls, "none").running() as server:
        home = night_wing(tmp_path, server.settings().replace('"none"', '"starttls"') + RED)
        night(home, "2026-03-02")
    assert server.received == []
    assert "STARTTLS" in waiting(home)[0].error


def test_mail_waits_for_a_server_that_is_down_and_costs_the_outbox_nothing(tmp_path, tls):
    server = LocalMailServer(tls)
    home = night_wing(tmp_path, server.settings() + RED)
    assert night(home, "2026-03-02")
    assert "has not reached Red by mail" in home.run("health").out
    with server.running():
        retry(home, "2026-03-02 02:31")
    assert (len(server.received), waiting(home)) == (1, [])


@pytest.mark.parametrize("mood", long_after(1, ["refusing", "hanging", "forgetful"]))
def test_mail_arrives_under_one_id_when_the_server_recovers(tmp_path, mail, mood, capsys):
    patience = "timeout_seconds = " + ("30" if mood == "refusing" else "0.15")
    home = night_wing(tmp_path, f"[delivery]\n{patience}{mail.settings()}{RED}")
    mail.mood = mood
    night(home, "2026-03-02")
    [delivery] = waiting(home)
    # The refusal repeats the password.
    shown = capsys.readouterr().err + home.ok("log") + home.ok("status", "--json")
    assert delivery.error in shown and PASSWORD not in shown

    mail.mood = "well"
    configure(home, patience, "")
    retry(home, "2026-03-02 02:31")
    assert {each.key for each in mail.received} == {f"<{delivery.key}@wing.test>"}
    assert waiting(home) == []


def test_a_greeting_that_never_ends_is_hung_up_on(tmp_path, tls):
    server = LocalMailServer(tls)
    home = night_wing(tmp_path, f"[delivery]\ntimeout_seconds = 0.1{server.settings()}{RED}")
    with endless_greeting(server.port):
        assert night(home, "2026-03-02")
    assert "the mail server" in waiting(home)[0].error


@pytest.mark.parametrize(
    ("password", "cause"), [("", "is not set"), ("wrong", "refused the login")]
)
def test_a_bad_password_names_its_variable(tmp_path, mail, monkeypatch, password, cause):
    monkeypatch.setenv("PLANNER_SMTP_PASSWORD", password)
    home = night_wing(tmp_path, mail.settings() + RED)
    night(home, "2026-03-02")
    [delivery] = waiting(home)
    assert cause in delivery.error and "PLANNER_SMTP_PASSWORD" in delivery.error


def test_a_wrong_address_or_squadron_holds_up_no_other_and_goes_with_its_setting(tmp_path, mail):
    wrong = 'squadrons.Rde = ["typo@wing.test"]\nsquadrons.Blue = ["gone@wing.test"]\n'
    home = night_wing(tmp_path, mail.settings() + wrong + RED)
    mail.unknown.add("gone@wing.test")
    night(home, "2026-03-02")
    typo, gone = waiting(home)
    assert "mail.squadrons" in typo.error and "550 No such user" in gone.error
    configure(home, wrong, "")
    retry(home, "2026-03-02 02:31")
    assert ([each.to for each in mail.received], waiting(home)) == (["red@wing.test"], [])


def test_a_name_cannot_add_a_header(tmp_path, mail):
    name = "=?utf-8?q?x=0D=0ABcc:_spy@wing.test?= Ώρα"
    home = night_wing(tmp_path, f'{mail.settings()}wing = ["a@wing.test"]', wing=f'name = "{name}"')
    night(home, "2026-03-02")
    [got] = mail.received
    assert got.raw["Bcc"] is None
    assert "=0D=0ABcc:_spy@wing.test?= Ώρα" in got.raw["Subject"]


@pytest.mark.parametrize(
    ("security", "host_name", "greeting"),
    [
        ("starttls", "ops-pc", "[127.0.0.1]"),
        ("tls", "Bobs_Mac.local", "[127.0.0.1]"),
        ("starttls", "ops.wing.test", "ops.wing.test"),
    ],
)
@pytest.mark.filterwarnings("ignore:Requiring AUTH")
def test_mail_goes_encrypted_from_a_full_domain_or_an_address(
    tmp_path, tls, monkeypatch, security, host_name, greeting
):
    with LocalMailServer(tls, security).running() as server:
        monkeypatch.setattr("socket.gethostname", lambda: host_name)
        night(night_wing(tmp_path, server.settings() + RED), "2026-03-02")
    [(name, encryption)] = server.clients
    assert (name, encryption in ("TLSv1.2", "TLSv1.3")) == (greeting, True)


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_a_trusted_certificate_for_another_host_is_sent_nothing(tmp_path, monkeypatch, security):
    context, environment = certified(tmp_path, "other.test")
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    with LocalMailServer(context, security).running() as server:
        home = night_wing(tmp_path, server.settings() + RED)
        night(home, "2026-03-02")
    assert (server.received, "mismatch" in waiting(home)[0].error) == ([], True)


@pytest.mark.long
def test_a_server_that_is_slow_to_accept_gets_the_mail_once(tmp_path, mail):
    # Past the timeout, and past the limit of a whole exchange.
    mail.delay = 2.2
    home = night_wing(tmp_path, f"[delivery]\ntimeout_seconds = 0.5{mail.settings()}{RED}")
    night(home, "2026-03-02")
    retry(home, "2026-03-02 03:30")
    assert (len(mail.received), waiting(home)) == (1, [])


def test_a_line_that_begins_with_a_dot_arrives_as_it_is(tmp_path, mail):
    home = night_wing(tmp_path, f'{mail.settings()}wing = ["a@wing.test"]', wing='name = ".Wing"')
    night(home, "2026-03-02")
    assert mail.received[0].raw.get_body().get_content().startswith(".Wing: plan 1")


def test_each_station_is_mailed_and_posted_its_own_plan(tmp_path, mail, web):
    addresses = 'station = ["hangar@wing.test"]\nstations.Depot = ["depot@wing.test"]\n'
    home = night_wing(tmp_path, mail.settings() + addresses + web.settings() + DEPOT)
    home.ingest("tail,check,date,hours left,due date", "102,overhaul,2026-03-01,900,2026-04-15")
    night(home, "2026-03-02")
    plans = {each.to: each.plan for each in mail.received}
    assert [row["tail"] for row in plans["depot@wing.test"]["aircraft"]] == ["102"]
    assert [plans[to]["station"] for to in sorted(plans)] == ["Depot", "Station"]
    assert {each.plan["station"] for each in web.received} == {None, "Depot", "Station"}
    # With nothing new for either, neither is mailed again.
    night(home, "2026-03-03")
    assert len(mail.received) == 2
