"""Certificate files. Reading them is the checker's own job."""

import json
import os
from typing import Any

from exactginv.io.atomic import replacing


def write_certificate(certificate: dict[str, Any], path: str | os.PathLike[str]) -> None:
    """Write a certificate as JSON, whole or not at all."""
    with replacing(path) as stream:
        for piece in json.JSONEncoder(indent=1).iterencode(certificate):
            stream.write(piece.encode())
        stream.write(b"\n")
