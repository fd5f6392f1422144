"""A file's import keeps which entries it sent, and a held file keeps what it is waiting for."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "sendings",
        sa.Column("import_id", sa.Integer, sa.ForeignKey("imports.id"), primary_key=True),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("repeated", sa.String, nullable=False),
        sa.Column("earlier", sa.String, nullable=False),
        sa.Column("superseded", sa.String),
    )
    op.add_column("doubts", sa.Column("settled_by", sa.Integer))
    op.create_table(
        "held_rows",
        sa.Column("import_id", sa.Integer, sa.ForeignKey("imports.id"), primary_key=True),
        sa.Column("traces", sa.String, nullable=False),
    )
    # They were folded when a due table's "last done" did not follow `next_from`.
    op.execute("DELETE FROM checkpoints")
