"""What the commands that plan again and store nothing have to show."""
