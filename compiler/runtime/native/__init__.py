"""The native path: a whole run in machine code. What it cannot vouch for, it leaves to IDAS."""

CACHE_PREFIX = "native-"
