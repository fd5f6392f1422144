"""How a plan reaches its readers: pages, workbooks, calendars, the outbox, mail and the webhook."""
