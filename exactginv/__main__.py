"""Entry point of `python -m exactginv`."""

from exactginv.cli.main import main

if __name__ == "__main__":
    main()
