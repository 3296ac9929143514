"""A syntax tree to resolved classes: files, scopes, modifiers, and the rules that classes must keep."""
