"""Reading and writing users' files. Nothing in the science imports this."""
