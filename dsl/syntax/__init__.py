"""Text to a syntax tree: the grammar, the lexer and the parser."""
