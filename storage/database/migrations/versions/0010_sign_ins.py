"""Each browser that signs in gets a cookie of its own, which signing out ends."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "sign_ins",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("access_id", sa.Integer, sa.ForeignKey("access.id"), nullable=False),
        sa.Column("cookie_hash", sa.String, nullable=False),
        sa.Column("calendar_hash", sa.String, nullable=False),
    )
