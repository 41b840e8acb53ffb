import sys

from dynorc.cli import main

sys.exit(main())
