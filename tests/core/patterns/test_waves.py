import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.patterns.waves import WaveOptions, wave_tiles


def one_train(**values):
    options = WaveOptions(size=128, symmetry="translate", layers=1, **values)
    return wave_tiles(options).images("height")[0][..., 0] / 65535


def power(height):
    spectrum = np.abs(np.fft.rfft2(height[::-1] - height.mean())) ** 2
    return spectrum / spectrum.sum()


@pytest.mark.parametrize(("direction", "up", "across"), [(0, 0, 5), (53, 4, 3), (-37, -3, 4)])
def test_a_carrier_has_whole_periods_in_its_direction(direction, up, across):
    assert power(one_train(frequency=5, direction=direction, modulation=0, crest=0))[up, across] > 0.99


def test_modulation_spreads_the_carrier_into_side_bands():
    shares = [power(one_train(direction=0, modulation=amount, crest=0))[0, 6] for amount in (0, 0.3, 1)]
    assert shares[0] > 0.99 and 0.4 < shares[1] < 0.9 and shares[2] < 0.25


def test_sharp_crests_are_narrow():
    assert (one_train(crest=1) > 0.5).mean() < 0.4 < (one_train(crest=0) > 0.5).mean()


def test_too_many_waves_are_refused_with_what_works():
    with pytest.raises(SeamlessError, match="ask for 8, or for size 36"):
        wave_tiles(WaveOptions(size=32, frequency=9))
