"""A part on the shelf may be unserviceable, or scrapped."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("ledger", sa.Column("status", sa.String))
    op.execute("UPDATE ledger SET status = '' WHERE kind = 'fitting'")
