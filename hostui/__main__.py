from hostui.cli import main

main()
