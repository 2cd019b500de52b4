import pytest

from drsp_alg.errors import InputError
from drsp_alg.formats.files import check_outputs, write_text
from drsp_alg.reading.opening import read_bytes


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def pieces():
        yield "new"
        raise OSError(28, "No space left on device")

    (target := tmp_path / "out").write_text("old")
    with pytest.raises(InputError, match="No space left"):
        write_text(target, pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_input_is_known_under_any_name(tmp_path):
    (source := tmp_path / "in").write_text("x")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "hard").hardlink_to(source)
    for name in "in", "soft", "hard":
        with pytest.raises(InputError, match="will not write over the input"):
            check_outputs([tmp_path / name], [str(source)])


def test_the_size_limit(tmp_path):
    (path := tmp_path / "in").write_bytes(b"x" * 11)
    assert read_bytes(path, limit=11) == b"x" * 11
    with pytest.raises(InputError, match="too large"):
        read_bytes(path, limit=10)


def test_outputs_that_cannot_be_written_are_refused_before_the_work(tmp_path):
    (protected := tmp_path / "protected").write_text("old")
    protected.chmod(0o444)
    (loop := tmp_path / "loop").symlink_to(loop)
    causes = {protected: "write-protected", loop: "symbolic links", tmp_path / ("x" * 300): "long"}
    for target, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            check_outputs([target])
        with pytest.raises(InputError, match=cause):
            write_text(target, "new")
    assert protected.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [loop, protected]


def test_a_folder_that_takes_no_file_is_found_out_by_trying(tmp_path, monkeypatch):
    def refuse(*arguments, **keywords):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("os.mkdir", refuse)
    with pytest.raises(InputError, match="Permission denied"):
        check_outputs([tmp_path / "out"])
