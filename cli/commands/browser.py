"""The wing in a browser: `serve`, and `access` to it."""

from pathlib import Path
from typing import Annotated

import typer

from cli.arguments import JsonOption, home_of, wing_of
from cli.terminal import console, print_json, say, table
from planner.words import local_time
from service import access
from service.access import DEFAULT_PORT, Role

commands = typer.Typer()
access_commands = typer.Typer(no_args_is_help=True, help="Say who may use the browser.")
commands.add_typer(access_commands, name="access")

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="Their changes go under it.")]


@commands.command()
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option(metavar="H", help="Where to listen.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65_535, metavar="N", help="0 takes any that is free.")
    ] = DEFAULT_PORT,
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="The address that people type.")
    ] = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="PEM", help="Serve with TLS, by this certificate.")
    ] = None,
    key: Annotated[Path | None, typer.Option(metavar="PEM", help="Its private key.")] = None,
    behind_proxy: Annotated[
        bool, typer.Option("--behind-proxy", help="A proxy in front provides TLS.")
    ] = False,
) -> None:
    """Serve the wing to browsers and scripts. In an empty folder, start one there."""
    from webui.address import Address

    address = Address(host, port, url, certificate, key, behind_proxy)

    from cli.journal import log_to_stderr
    from webui import server

    log_to_stderr()
    server.serve(home_of(context), address, say)


@access_commands.command()
def add(
    context: typer.Context,
    name: NameArgument,
    role: Annotated[Role, typer.Option("--role", help="What they may do.")],
    squadron: Annotated[
        str | None, typer.Option("--squadron", metavar="NAME", help="For the role squadron.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Make a link that signs somebody in. It is shown only this once."""
    granted = access.grant(wing_of(context), name, role, squadron)
    if json:
        return print_json(granted.to_json())
    say(f"This link signs {granted.person.name} in. It cannot be shown again:")
    say(granted.link)
    return say("A script sends what follows `token=` as its bearer token.")


@access_commands.command("list")
def list_people(context: typer.Context, json: JsonOption = False) -> None:
    """List who has access."""
    wing = wing_of(context)
    people = access.people(wing)
    if json:
        return print_json({"access": list(map(access.person_json, people))})
    if not people:
        return say("Nobody has access. `planner access add NAME --role officer` gives it.")
    rows = [
        (p.name, p.role, p.squadron or "", f"{local_time(p.added_at, wing.zone)} by {p.added_by}")
        for p in people
    ]
    return console().print(table(("Name", "Role", "Squadron", "Added"), rows))


@access_commands.command()
def revoke(context: typer.Context, name: NameArgument, json: JsonOption = False) -> None:
    """End somebody's access at once: their link, their cookies and their calendars."""
    person = access.revoke(wing_of(context), name)
    if json:
        return print_json({"revoked": person.name})
    return say(f"{person.name} no longer has access.")
