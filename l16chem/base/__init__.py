"""Tables, files and processes; no chemistry."""
