"""Networks and requests, from files and from Python values."""
