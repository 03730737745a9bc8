import sys

from reconfig_desktop.cli.main import main

sys.exit(main())
