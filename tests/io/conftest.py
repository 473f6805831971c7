import warnings

import pytest

from exactginv.io import read_matrix


class Files:
    """Writes content to a scratch file and reads it back."""

    def __init__(self, folder):
        self.folder = folder
        self.notes = ""

    def read(self, path, **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            matrix = read_matrix(path, **options)
        self.notes = " ".join(str(warning.message) for warning in caught)
        return matrix

    def load(self, content, name="A.dat", **options):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return self.read(path, **options)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("files"))
