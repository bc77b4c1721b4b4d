"""`python -m rfaudit`."""

from rfaudit._cli import main

if __name__ == "__main__":
    main()
