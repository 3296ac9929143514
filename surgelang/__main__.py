"""`python -m surgelang`."""

from surgelang.cli import main

if __name__ == "__main__":
    main()
