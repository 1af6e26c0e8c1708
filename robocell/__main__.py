import sys

from robocell.cli import main

sys.exit(main())
