import sys

from forcebench.cli import main

sys.exit(main())
