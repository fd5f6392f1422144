"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

MOMENT = sa.DateTime(timezone=True)


def upgrade() -> None:
    _create_ledger()
    _create_plans()
    _create_night()


def _create_ledger() -> None:
    op.create_table("wing", sa.Column("period", sa.String, primary_key=True))
    op.create_table(
        "imports",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("who", sa.String, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("source", sa.String, nullable=False),
        sa.Column("summary", sa.String, nullable=False),
        sa.Column("repeats", sa.String, nullable=False),
        sa.Column("undoes", sa.Integer, sa.ForeignKey("imports.id")),
    )
    op.create_table(
        "ledger",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("import_id", sa.Integer, sa.ForeignKey("imports.id"), nullable=False),
        sa.Column("sheet", sa.String),
        sa.Column("row_number", sa.Integer),
        sa.Column("reverses", sa.Integer, sa.ForeignKey("ledger.id")),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("tail", sa.String),
        sa.Column("squadron", sa.String),
        sa.Column("duration", sa.BigInteger),
        sa.Column("residual_hours", sa.BigInteger),
        sa.Column("residual_work", sa.BigInteger),
        sa.Column("sortie_id", sa.String),
        sa.Column("takeoff", sa.Integer),
        sa.Column("event", sa.String),
        sa.Column("due", sa.Date),
        sa.Column("last_day", sa.Date),
        sa.Column("docks", sa.Integer),
        sa.Column("reason", sa.String),
    )
    op.create_index("ix_ledger_kind_day", "ledger", ["kind", "day"])
    for column in ("reverses", "sortie_id"):
        where = sa.text(f"{column} IS NOT NULL")
        op.create_index(
            f"ix_ledger_{column}", "ledger", [column], sqlite_where=where, postgresql_where=where
        )
    op.create_table(
        "doubts",
        sa.Column("import_id", sa.Integer, sa.ForeignKey("imports.id"), primary_key=True),
        sa.Column("table_kind", sa.String, primary_key=True),
        sa.Column("squadron", sa.String, primary_key=True),
        sa.Column("since", sa.Date, nullable=False),
        sa.Column("last_day", sa.Date),
    )
    op.create_table(
        "checkpoints",
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("rules", sa.String, nullable=False),
        sa.Column("aircraft", sa.LargeBinary, nullable=False),
    )


def _create_plans() -> None:
    op.create_table(
        "plans",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("made_at", MOMENT, nullable=False),
        sa.Column("day", sa.Date, nullable=False, index=True),
        sa.Column("previous_id", sa.Integer, sa.ForeignKey("plans.id")),
        sa.Column("basis", sa.LargeBinary, nullable=False),
        sa.Column("instance", sa.LargeBinary, nullable=False),
        sa.Column("plan", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("who", sa.String, nullable=False),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("method", sa.String, nullable=False),
        sa.Column("started_at", MOMENT, nullable=False),
        sa.Column("ended_at", MOMENT),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id")),
        sa.Column("error", sa.String),
    )
    op.create_table(
        "events",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("run_id", sa.Integer, sa.ForeignKey("runs.id"), nullable=False, index=True),
        sa.Column("at", MOMENT, nullable=False),
        sa.Column("kind", sa.String, nullable=False),
        sa.Column("period", sa.Integer),
        sa.Column("message", sa.String, nullable=False),
    )


def _create_night() -> None:
    op.create_table(
        "deliveries",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id"), nullable=False),
        sa.Column("channel", sa.String, nullable=False),
        sa.Column("audience", sa.String, nullable=False),
        sa.Column("squadron", sa.String, nullable=False),
        sa.Column("address", sa.String, nullable=False),
        sa.Column("key", sa.String, nullable=False),
        sa.Column("state", sa.String, nullable=False, index=True),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("next_try", MOMENT, nullable=False),
        sa.Column("error", sa.String),
    )
    op.create_table(
        "daemon",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("heartbeat", MOMENT),
        sa.Column("stopped", sa.Boolean, nullable=False),
        sa.Column("next_run", MOMENT),
        sa.Column("last_cycle", MOMENT),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("retry_at", MOMENT),
        sa.Column("error", sa.String),
    )
