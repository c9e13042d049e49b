import sys

from edgeocr._cli import main

sys.exit(main())
