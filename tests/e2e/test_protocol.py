"""What HTTP itself asks of a server."""
import pytest

from filond import BINARY, read_reply

JSON = "application/json"


def get(server, target, *lines):
    with server.socket("\r\n".join([f"GET {target} HTTP/1.1", "Host: x", *lines, "", ""]).encode()) as sock:
        return read_reply(sock)


def test_a_target_may_be_a_whole_url(guarded):
    token = "Authorization: Bearer s3cret-token"
    for origin in (guarded.url, guarded.url.upper(), guarded.url.replace("http", "https")):
        assert get(guarded, origin + "/v1/nodes?N=1", token).json == {"nodes": [1, -1]}
        assert get(guarded, origin + "/v1/nodes?N=1").status == 401
        assert get(guarded, origin + "/metrics").status == 401
        assert get(guarded, origin + "/none").status == 404
        assert get(guarded, origin).data == get(guarded, origin + "?to=/v1/").data == get(guarded, "/").data


@pytest.mark.parametrize("lines, expected", [
    ([f"*/*, {BINARY};q=0.1"], JSON), ([f"application/*, {BINARY};q=0.9"], JSON),
    ([f"*/*, {BINARY}"], BINARY), ([f"*/*;q=0.1, {BINARY};q=0.2"], BINARY),
    ([f"{JSON};q=0, */*"], BINARY), (["*/*"], JSON), (["application/*"], JSON), ([""], JSON),
    ([f"{BINARY};q=0"], JSON), ([f"{BINARY} ; Q=0.5, {JSON};q=0.6"], JSON), (["text/html"], JSON),
    ([f"{BINARY};seq=0"], BINARY), ([f'text/plain;note="a\\", {BINARY};"'], JSON),
    ([BINARY, "text/html"], BINARY), ([JSON, BINARY], JSON), ([BINARY, JSON], BINARY),
    ([f"{JSON};q=0.5", "*/*;q=0.1", f"{BINARY};q=0.4"], JSON)])
def test_every_accept_line_counts_by_weight_and_precision(server, lines, expected):
    reply = get(server, "/v1/nodes?N=1", *(f"Accept: {line}" for line in lines))
    assert (reply.headers["Content-Type"], reply.headers["Vary"]) == (expected, "Accept")


def test_a_reply_with_one_form_does_not_vary(server):
    assert "Vary" not in get(server, "/v1/integrate?f=x&alpha=0", f"Accept: {BINARY}").headers


@pytest.mark.parametrize("head", [
    lambda size: ["/v1/nodes?N=1" + "+" * size], lambda size: ["/v1/nodes?N=1" + "&" * (size // 65)],
    lambda size: ["/v1/nodes?N=1", "X-Long: " + "x" * size],
    lambda size: ["/v1/nodes?N=1" + "+" * 30_000, "X-Long: " + "x" * (size - 30_000)],
    lambda size: ["/v1/nodes?N=1", *["X: 1"] * (size // 70)]])
def test_a_head_near_the_limit_always_gets_a_reply(server, head):
    for size in range(32_000, 38_000, 23):
        reply = get(server, *head(size))
        assert reply.status in ([200] if size < 32_450 else [200, 414, 431] if size < 33_000 else [414, 431])
        assert not 33_000 < size < 36_000 or "limit of 32768" in reply.json["detail"]
