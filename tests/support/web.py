"""A real server on a free port of loopback, and clients for it."""

import re
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from html import unescape
from pathlib import Path

import httpx

from service import access
from service.wing import open_wing
from tests.support.night import eventually
from webui.address import Address
from webui.server import listening
from webui.site import Site


class Client(httpx.Client):
    """Signed in by a link, it sends forms as a browser would."""

    token = form_key = ""

    def sign_in(self, token: str) -> "Client":
        page = self.get("/sign-in", params={"token": token}, follow_redirects=True)
        self.token, self.form_key = token, re.search(r'"form_key" value="(\w+)"', page.text)[1]
        return self

    def submit(self, path: str, files=None, **fields) -> httpx.Response:
        """The page that the form leads to."""
        data = {"form_key": self.form_key, **fields}
        return self.post(path, data=data, files=files, follow_redirects=True)

    def fill_in(self, page: httpx.Response, action: str, **typed) -> httpx.Response:
        """Send a page's form with its hidden fields, as a person who has typed some more would."""
        forms = re.findall(r'<form [^>]*action="([^"]*)"(.*?)</form>', page.text, re.DOTALL)
        path, html = next(form for form in forms if form[0].startswith(action))
        hidden = re.findall(r'type="hidden" name="([^"]*)" value="([^"]*)"', html)
        fields = {name: unescape(value) for name, value in hidden} | typed
        return self.post(unescape(path), data=fields, follow_redirects=True)

    def confirm(self, question: httpx.Response) -> httpx.Response:
        assert "Nothing is changed yet" in question.text
        return self.fill_in(question, question.url.path)

    def upload(self, *lines: str, name: str = "log.csv") -> httpx.Response:
        return self.submit("/uploads", {"file": (name, "\n".join(lines))})

    def finish(self, page: httpx.Response) -> httpx.Response:
        """Wait on a solve's page, and return the page that it leads to."""
        if (path := page.url.path).startswith("/tasks/"):
            eventually(lambda: self.get(f"{path}/progress").json()["is_over"])
            return self.get(path, follow_redirects=True)
        return page

    def api(self, method: str, path: str, **options) -> httpx.Response:
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        return self.request(method, f"/api/{path}", headers=headers, **options)


class Server:
    def __init__(self, site: Site, clients: ExitStack):
        self.site, self.url, self._clients = site, site.address.url, clients
        self.first_token = site.prepare()

    def client(self, verify=False) -> Client:
        # Plain HTTP needs no certificates, and loading them is slow.
        client = Client(base_url=self.url, timeout=120, trust_env=False, verify=verify)
        return self._clients.enter_context(client)

    def officer(self) -> Client:
        return self.client().sign_in(self.first_token)

    def grant(self, name: str, role: str, squadron: str | None = None) -> str:
        return access.grant(open_wing(self.site.home), name, role, squadron).token

    def person(self, name: str, role: str, squadron: str | None = None) -> Client:
        return self.client().sign_in(self.grant(name, role, squadron))


@contextmanager
def served(home: Path, **options) -> Iterator[Server]:
    address = Address("127.0.0.1", 0, **options)
    with listening(home, address) as (site, uvicorn, listener), ExitStack() as clients:
        server = Server(site, clients)
        thread = threading.Thread(target=uvicorn.run, args=([listener],), daemon=True)
        thread.start()
        try:
            eventually(lambda: uvicorn.started or not thread.is_alive())
            yield server
        finally:
            clients.close()
            uvicorn.should_exit = True
            thread.join()


def words(page: httpx.Response) -> str:
    """The text of a page, on one line."""
    return " ".join(unescape(re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", page.text)).split())
