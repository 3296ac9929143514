"""Text to a syntax tree: the grammar, the lexer and the parser."""

TABLES_PREFIX = "grammar-"  # of the name under which the cache holds the parser's tables
