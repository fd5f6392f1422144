"""Getting each plan to its readers: the queue, mail and the webhook."""
