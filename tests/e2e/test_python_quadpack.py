"""SciPy's own tests of quad, dblquad, tplquad and nquad, with ours in their place."""
import pytest
import scipy.integrate.tests.test_quadpack as theirs

import filon

pytestmark = pytest.mark.filterwarnings("error::filon.ToleranceWarning")


@pytest.fixture(autouse=True)
def ours(monkeypatch):
    for name in ("quad", "dblquad", "tplquad", "nquad"):
        monkeypatch.setattr(theirs, name, getattr(filon, name))


class TestCtypesQuad(theirs.TestCtypesQuad):
    pass


class TestMultivariateCtypesQuad(theirs.TestMultivariateCtypesQuad):
    pass


class TestQuad(theirs.TestQuad):
    test_complex = None  # it reads QUADPACK's work arrays
    test_triple_integral_improper = pytest.mark.slow(theirs.TestQuad.test_triple_integral_improper)


class TestNQuad(theirs.TestNQuad):
    test_fixed_limits = None  # it holds the evaluations to QUADPACK's count
    test_variable_limits = pytest.mark.slow(theirs.TestNQuad.test_variable_limits)
