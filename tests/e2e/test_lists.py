"""Lists at the front of a binary body."""
from urllib.parse import urlencode

import numpy as np
import pytest

from filond import BINARY

K, ALPHA = [0, 3.5, 1e6], [0.1, -1, 4]


@pytest.mark.parametrize("route, fields, lists, samples", [
    ("nodes", {"N": 2}, {"b": K, "a": ALPHA}, []),
    ("moments", {"N": 2, "kernel": "h0", "alpha": 0}, {"wavenumber": [1, 2, 3], "offset": ALPHA}, []),
    ("weights", {"N": 2}, {"k": K, "alpha": ALPHA}, []),
    ("weights", {"N": 2, "k": "1,2,3"}, {"alpha": [0.5]}, []),
    ("integrate", {"N": 2}, {"k": K, "alpha": ALPHA}, [1, 2, 4]),
    ("integrate", {"N": 1}, {"alpha": ALPHA}, [[1, 2], [3, 5], [7, 4]]),
    ("integrate", {"f": "exp(x)"}, {"k": K}, []),
    ("integrate", {"f": "exp(c*x)", "N": 8, "b": "2*c"}, {"parameters.c": ALPHA}, []),
])
def test_they_mean_what_json_does(server, route, fields, lists, samples):
    target = f"/v1/batch/{route}?{urlencode(fields)}"
    columns = np.array(list(lists.values()), float)
    body = columns.tobytes() + np.array(samples, float).tobytes()
    named = f"{target}&lists={','.join(lists)}&count={columns.shape[1]}"
    assert (server.ask(named, body, Content_Type=BINARY)
            == server.ask(target, lists | {"samples": samples or None}))


@pytest.mark.parametrize("lists", [{"x": [0, 1, 3, 4]}, {"x": [4, 3, 1, 0], "k": K}])
def test_x_has_a_double_for_each_sample(server, lists):
    target, samples = "/v1/batch/integrate?alpha=1", [1, 2, 4, 3]
    named = f"{target}&N=3&lists={','.join(lists)}" + "&count=3" * ("k" in lists)
    assert (server.ask(named, np.concatenate([*lists.values(), samples], dtype=float).tobytes(),
                       Content_Type=BINARY) == server.ask(target, lists | {"samples": samples}))


@pytest.mark.parametrize("query, numbers, field, words", [
    ("lists=k&count=3", [1, 2], "count", "24 bytes"), ("lists=k&count=1&f=x", [1, 2], "count", "16 bytes"),
    ("lists=k", [1, 2], "count", "required"), ("count=2", [1, 2], "count", "lists"),
    ("lists=k&count=2", [1, 2], "samples", "required"), ("lists=k&count=1", [1, 2], "samples", "rows"),
    ("lists=k&count=2", [1, np.nan], "k[1]", "NaN"), ("lists=k&count=2", [np.inf, 1], "k[0]", "Infinity"),
    ("lists=b&count=2&f=x", [1, np.inf], "b[1]", "without N"),
    ("lists=parameters.c&count=1&f=c", [np.inf], "parameters.c[0]", "Infinity"),
    ("lists=k,K&count=1", [1, 2], "k", "repeated"), ("lists=alpha&count=1", [1], "alpha", "repeated"),
    ("lists=exponent&count=1", [1], "lists", "'exponent'"), ("lists=&count=1", [1], "lists", "''"),
    ("lists=k&count=2&b=1,2,3&f=x", [1, 2], "b", "k is for 2"),
])
def test_refusals(server, query, numbers, field, words):
    status, named, detail = server.refusal(f"/v1/batch/integrate?alpha=0&N=1&{query}",
                                           np.array(numbers, float).tobytes(), Content_Type=BINARY)
    assert (status, named) == (422, field) and words in detail


def test_they_need_a_binary_body_and_a_batch(server):
    for target, body, kind in [("/v1/batch/nodes?N=1&lists=a&count=1", bytes(8), "text/plain"),
                               ("/v1/batch/nodes", {"N": 1, "lists": ["a"]}, BINARY),
                               ("/v1/nodes?N=1&lists=a&count=1", bytes(8), BINARY)]:
        assert server.refusal(target, body, Content_Type=kind)[:2] == (422, "lists")
