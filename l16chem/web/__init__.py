"""The page in the browser: one more thin front on the library, beside the command line."""
