"""The built-in functions and operators of the language."""
