"""The built-in libraries, written in the language itself."""
