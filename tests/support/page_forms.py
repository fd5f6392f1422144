"""A page's form, filled in and sent as a browser would."""

from html.parser import HTMLParser

from tests.support.web import words


class PageForm(HTMLParser):
    """The last form of a page that posts and has a field "was"."""

    def __init__(self, page):
        super().__init__()
        self.action, self.fields, self._open, self._name = "", {}, {}, None
        self.feed(page.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form":
            self._open, self._action = {}, given.get("action")
        elif tag in ("select", "textarea"):
            self._name, self._tag = name, tag
            self._open.setdefault(name, []).append(None if tag == "select" else "")
        elif tag == "option" and ("selected" in given or self._open[self._name][-1] is None):
            self._open[self._name][-1] = given["value"]
        elif tag == "input" and (
            given.get("type") not in ("file", "checkbox") or "checked" in given
        ):
            self._open.setdefault(name, []).append(given.get("value", ""))

    def handle_data(self, text):
        if self._name and self._tag == "textarea":
            self._open[self._name] = [text]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._name = None
        elif tag == "form" and "was" in self._open:
            self.action, self.fields = self._action, self._open


def press(client, page, step=None, typed=None, files=None, **more):
    """Type into a page's form, press the button for a step, and return the page that follows."""
    form = PageForm(page)
    data = form.fields | (typed or {}) | more | ({"step": step} if step else {})
    answer = client.post(form.action, data=data, files=files, follow_redirects=True)
    assert answer.status_code == 200, words(answer)
    return answer


def error_at(page, name):
    """The error that stands next after a field."""
    return page.text.split(f'name="{name}"')[1].split('class="error">')[1].split("</small>")[0]
