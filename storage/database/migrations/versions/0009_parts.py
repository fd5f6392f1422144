"""Parts join the ledger, each with its serial number, its kind and its position."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    for name in ("serial", "part", "position"):
        op.add_column("ledger", sa.Column(name, sa.String))
