import pytest

from drsp_alg import referee


@pytest.fixture
def rule(tmp_path):
    """Referee a protocol given as text."""

    def call(text, **options):
        path = tmp_path / "protocol.toml"
        path.write_text(text, encoding="utf-8")
        return referee(path, **options)

    return call
