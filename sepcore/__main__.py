from sepcore.cli import main

main(prog_name="sepcore")
