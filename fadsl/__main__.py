"""`python -m fadsl`."""

from fadsl.cli.main import main

if __name__ == "__main__":
    main()
