"""The kernels and their fields, on every route."""
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import hankel1

from filond import BINARY
from values import as_complex, assert_close

KERNELS = {
    "log": ({}, lambda d, r: np.log(r * r)),
    "cauchy": ({}, lambda d, r: 1 / (d - 0.2j)),
    "power": ({"exponent": -1.5}, lambda d, r: r ** -1.5),
    "h0": ({"wavenumber": 9}, lambda d, r: hankel1(0, 9 * r)),
    "h1_over_r": ({"wavenumber": 9}, lambda d, r: hankel1(1, 9 * r) / r),
}


@pytest.mark.parametrize("kernel", KERNELS)
def test_every_route_agrees_with_quadpack(server, kernel):
    more, K = KERNELS[kernel]
    problem = more | {"kernel": kernel, "alpha": 0.3, "offset": 0.2, "k": 4, "a": 0, "ends": [-0.5, 0.25]}
    exact = sum(unit * quad(lambda x: (K(x - 0.3, np.hypot(x - 0.3, 0.2)) * np.exp(x + 4j * x) / unit).real,
                            0, 1, weight="alg", wvar=(-0.5, 0.25), epsabs=1e-12, epsrel=0)[0]
                for unit in (1, 1j))
    rule = server.ask("/v1/weights", problem | {"N": 20})
    samples = np.exp(rule["nodes"])
    assert_close(as_complex(rule["weights"]) @ samples, exact, 1e-11)
    for integrand in ({"samples": samples.tolist()}, {"f": "exp(x)", "N": 20}, {"f": "exp(x)"}):
        assert_close(as_complex(server.ask("/v1/integrate", problem | integrand)["value"]), exact, 1e-11)
        batch = problem | integrand | {"offset": [0.7, 0.2], "b": [1, 1]}
        assert_close(as_complex(server.ask("/v1/batch/integrate", batch)["values"])[1], exact, 1e-11)


@pytest.mark.parametrize("name", ["weights", "moments"])
def test_a_batch_is_its_items(server, name):
    common = {"kernel": "h0", "N": 6, "ends": [-0.5, 0]}
    lists = {"alpha": [0, 1, 3], "offset": [0, 0.1, -1e-6], "wavenumber": [1, 50, 1e6], "k": [0, 50, -1e6]}
    reply = server.ask(f"/v1/batch/{name}", common | lists)
    rows = as_complex(reply[name])
    assert reply["count"] == 3
    assert server.ask(f"/v1/batch/{name}", common | lists, Accept=BINARY) == rows.tobytes()
    for i, row in enumerate(rows):
        single = server.ask(f"/v1/{name}", common | {field: lists[field][i] for field in lists})
        assert_close(row, as_complex(single[name]), 1e-13 * abs(row).max())


def test_every_field_is_in_the_key(server):
    hankel = {"kernel": "h0", "alpha": 2.125, "wavenumber": 5, "N": 3}
    power = {"kernel": "power", "alpha": 2.125, "exponent": 0.5, "N": 3}
    requests = [hankel | change for change in ({}, {"offset": 1}, {"wavenumber": 6}, {"ends": [1, 0]},
                                               {"ends": [0, 1]}, {"kernel": "h1_over_r"}, {"alpha": 3})]
    requests += [power, power | {"exponent": 1.5}]
    first = [server.send("/v1/moments", fields) for fields in requests]
    assert len({reply.data for reply in first}) == len(requests)
    again = server.send("/v1/moments?kernel=H0&alpha=17/8&wavenumber=5&N=3&offset=-0&ends=0,0")
    assert (again.headers["X-Cache"], again.data) == ("HIT", first[0].data)


@pytest.mark.parametrize("change, field, words", [
    ({"kernel": "h0"}, "wavenumber", "required"), ({"kernel": "power"}, "exponent", "required"),
    ({"kernel": "cauchy", "alpha": None}, "alpha", "required"), ({"kernel": "h2"}, "kernel", "h1_over_r"),
    ({"wavenumber": 3}, "wavenumber", '"h0" or "h1_over_r"'), ({"exponent": 0}, "exponent", "no effect"),
    ({"kernel": "none", "offset": 0}, "offset", "no effect"),
    ({"kernel": "h0", "wavenumber": [1, 0]}, "wavenumber[1]", "positive"),
    ({"kernel": "power", "exponent": -1}, "exponent", "diverges"),
    ({"kernel": "power", "exponent": [1, 2]}, "exponent", "one number"),
    ({"kernel": "h1_over_r", "wavenumber": 3, "alpha": [2, 0]}, "offset", "item 1"),
    ({"offset": [0, 1e-300]}, "offset[1]", "1e-280"), ({"ends": [0, -1]}, "ends", "diverges"),
    ({"ends": 0.5}, "ends", "two exponents"), ({"ends": [[0, 0], [1, 1]]}, "ends[0]", "one number"),
    ({"ends": [1, 0], "N": 4097}, "N", "4096"), ({"order": "ascending"}, "order", "does not apply"),
    ({"ends": [1, 0], "N": 4096, "k": [1e9] * 4000}, None, "limit on one request's work"),
], ids=lambda value: ascii(value)[:30])
def test_refusals(server, change, field, words):
    status, named, detail = server.refusal("/v1/batch/moments", {"alpha": 0, "N": 4} | change)
    assert (status, named) == (422, field) and words in detail


def test_samples_past_the_limit_are_named(server):
    assert server.refusal("/v1/integrate?alpha=0&ends=1,0", bytes(8 * 5000),
                          Content_Type=BINARY)[:2] == (422, "samples")
