"""What a user has measured: reading it, checking it, and finding it again by structure."""
