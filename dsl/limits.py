"""The sizes past which a model is refused. docs/language.md lists them."""

FILE_BYTES = 5_000_000
NESTING = 100  # brackets and blocks in text, components in components, base classes, and calls in calls
BASE_CLASSES = 1_000  # of one class, at any depth
EXPRESSION_DEPTH = 200  # operations inside one another, after an algorithm section is unrolled
EXPRESSION_SIZE = 500_000
FUNCTION_SIZE = 1_000_000  # operations for one result, with loops unrolled and calls counted in full
ARRAY_ELEMENTS = 100_000
SYMBOLIC_ROWS = 100  # a longer vector of known numbers is kept as data
ARRAY_DIMENSIONS = 16
TEXT_LENGTH = 1_000_000
VARIABLES = 1_000_000
COMPONENTS = 100_000  # those built one by one: the copies in an array with `each` modifiers do not count
LOOP_PASSES = 1_000_000  # of loops inside one another, multiplied
STATEMENTS = 100_000  # run for one algorithm section or one call from a model
