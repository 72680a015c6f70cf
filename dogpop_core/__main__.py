"""`python -m dogpop_core` is the dogpop command."""

from dogpop_core.cli import main

main(prog_name="dogpop")
