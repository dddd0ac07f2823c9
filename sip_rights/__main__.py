from sip_rights.cli.main import main

main()
