from cfp.cli.main import main

main()
