import pytest

from support.fuzzing import fuzz


@pytest.mark.parametrize(("parser", "count"), [("headers", 4000), ("zips", 400), ("descriptions", 600)])
def test_a_mutated_file_is_read_or_refused_within_the_caps(tmp_path, parser, count):
    outcomes = fuzz(parser, range(count), tmp_path)
    assert count / 50 < outcomes["read"] < count
    assert len(outcomes) > 4
