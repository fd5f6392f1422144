import pytest

from planner.errors import InputError
from service.settings.wing import read_settings


@pytest.mark.parametrize(
    ("line", "place"),
    [
        ('daemon.schedule = "30 25 * * *"', "daemon.schedule"),
        ("daemon.retry_seconds = 0", "daemon.retry_seconds"),
        ('mail.wing = ["a@wing.test"]', "mail.host"),
        ('mail.wing = ["a@wing.test\\nBcc: b@wing.test"]', "mail.wing"),
        ('mail = {username = "planner", security = "none"}', "in the clear"),
        ('mail.password = "hush"', "mail.password"),
        ('webhook.url = "file:///hush"', "webhook.url"),
        ('webhook.url = "https://me:hush@wing.test/"', "webhook.url"),
    ],
)
def test_a_bad_setting_is_refused_by_name_and_no_secret_is_repeated(tmp_path, line, place):
    (path := tmp_path / "planner.toml").write_text(line, "utf-8")
    with pytest.raises(InputError) as refusal:
        read_settings(path)
    message = " ".join(refusal.value.problems)
    assert place in message and "hush" not in message
