"""Text to resolved classes: the grammar, file loading, name lookup, modifiers and diagnostics."""
