"""What each command does. A handler is imported only when its command runs."""
