"""The back ends of a configured build folder."""

import re
from pathlib import Path


def built_isas(build: Path) -> list[str]:
    """From least to most preferred. None if the folder is not configured."""
    header = build / "kernels" / "host" / "built_isas.hpp"
    if not header.exists():
        return []
    calls = header.read_text().partition("FORCEBENCH_FOR_EACH_BUILT_ISA(X)")[2].partition("\n")[0]
    return re.findall(r"X\((\w+)\)", calls)
