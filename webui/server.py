"""Running the browser front on uvicorn."""

import asyncio
import signal
import socket
import ssl
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import uvicorn

from planner.errors import InputError
from service.access import link_to
from webui.address import Address
from webui.app import create_app
from webui.site import Site

# Seconds that open requests get to end in, once the server is told to stop.
GRACE_SECONDS = 5


class _SiteServer(uvicorn.Server):
    """This is uvicorn, with the site's own work begun and ended around its requests."""

    def __init__(self, config: uvicorn.Config, site: Site) -> None:
        super().__init__(config)
        self._site = site

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._site.nights.start()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # First, so that a request which waits for a solve is answered before it is cut off.
        await asyncio.to_thread(self._site.stop_work)
        await super().shutdown(sockets)


def serve(home: Path, address: Address, tell: Callable[[str], None]) -> None:
    """Serve until SIGTERM or Ctrl+C. `tell` hears where, and the first officer's link."""
    with listening(home, address) as (site, server, listener):
        first_token = site.prepare()
        tell(f"Serving {home} at {site.address.url}. Ctrl+C stops it.")
        if first_token:
            tell("Nobody has access yet. This link signs you in as the officer, so keep it safe:")
            tell(link_to(site.address.url, first_token))
        else:
            tell("For a new link, run `planner access add NAME --role officer`.")
        # Once it has stopped, uvicorn raises the signal again.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            server.run([listener])


@contextmanager
def listening(home: Path, address: Address) -> Iterator[tuple[Site, uvicorn.Server, socket.socket]]:
    """A server that is ready to run. Port 0 takes any that is free."""
    _check_certificate(address)
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        listener = socket.create_server((address.host, address.port), family=family)
    except OSError as error:
        raise OSError(
            f"Cannot listen on {address.host}, port {address.port}: {error.strerror}. "
            "Give another --port or --host."
        ) from None
    # Else a page's body waits some 40 ms behind its headers. Connections inherit the option, which
    # asyncio leaves unset on a socket from `create_server`.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with listener, closing(Site(home, replace(address, port=listener.getsockname()[1]))) as site:
        config = uvicorn.Config(
            create_app(site),
            ssl_certfile=address.certificate,
            ssl_keyfile=address.key,
            # The log of requests would hold the tokens of links and calendars.
            access_log=False,
            log_level="warning",
            server_header=False,
            proxy_headers=address.behind_proxy,
            ws="none",
            lifespan="off",
            timeout_graceful_shutdown=GRACE_SECONDS,
        )
        yield site, _SiteServer(config, site), listener


def _check_certificate(address: Address) -> None:
    if address.certificate is None:
        return
    try:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(address.certificate, address.key, password="")
    except OSError as error:
        raise InputError(
            f"{address.certificate} and its key cannot be used ({error.strerror}). Give a "
            "certificate and its private key in PEM, with no passphrase."
        ) from None
