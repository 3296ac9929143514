"""One module a job. Each has `measure(rounds, folder)`, which gives rows of the table."""
