"""Complex numbers to and from the API's forms."""
import numpy as np


def as_complex(parts):
    return np.array(parts["re"]) + 1j * np.array(parts["im"])


def as_parts(z):
    return {"re": np.real(z).tolist(), "im": np.imag(z).tolist()}


def assert_close(got, expected, tolerance):
    """NaN fails."""
    assert np.shape(got) == np.shape(expected)
    assert np.abs(np.subtract(got, expected)).max() <= tolerance


def exponential_integral(k, a=-1.0, b=1.0):
    """Of exp(x) exp(ikx), without the logarithm. Exact phases need k a and k b to be exact."""
    return (np.exp(b) * np.exp(1j * k * b) - np.exp(a) * np.exp(1j * k * a)) / (1 + 1j * k)


SMOOTH = "cos(4*x)/(x^2+x+1)"
#: Its integral with alpha = 0 and k = 1e5, from tests/reference/paper.txt.
SMOOTH_AT_1E5 = -6.28316789795398e-05 + 6.314448109149846e-10j
