"""The HAProxy configuration with real daemons, and the other files against their schemas."""
import contextlib
import http.client
import json
import os
import re
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import yaml

from filond import ROOT, Daemon, Server, free_port, wait_for
from values import as_complex, exponential_integral

#: What docs/running.md allows beyond the cache and the requests.
REMAINDER_MB = 256


class Proxy(Server):
    def __init__(self, port, certificate):
        super().__init__("127.0.0.1", port)
        self.context = ssl.create_default_context(cafile=certificate)

    def connect(self):
        return http.client.HTTPSConnection(self.host, self.port, timeout=60, context=self.context)

    def is_up(self):
        with contextlib.suppress(ConnectionError):
            return self.send("/healthz").status == 200


@contextlib.contextmanager
def haproxy(folder, replicas):
    pem = folder / "filon.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem],
                   check=True, capture_output=True)
    proxy = Proxy(free_port(), pem)
    settings = {f"FILON_REPLICA_{i}": f"127.0.0.1:{d.port}" for i, d in enumerate(replicas, 1)}
    settings |= {"FILON_BIND": f"127.0.0.1:{proxy.port}", "FILON_CERTIFICATE": str(pem)}
    process = subprocess.Popen(["/usr/sbin/haproxy", "-db", "-f", ROOT / "docker/haproxy.cfg"],
                               env=os.environ | settings, stdout=subprocess.DEVNULL)
    try:
        wait_for(proxy.is_up, "HAProxy")
        yield proxy
    finally:
        process.kill()
        process.wait()


def test_no_request_fails_while_replicas_die_and_restart(tmp_path):
    done = []

    def client(first):
        link = proxy.connect()
        for k in range(first, 10_000, 8):
            fields = {"f": "exp(x)", "kernel": "none", "k": k, "N": 20}
            if k % 3 == 0:
                reply = proxy.send(f"/v1/integrate?f=exp(x)&kernel=none&k={k}", connection=link)
            else:  # some of them too long for HAProxy's default buffer
                padding = b" " * 100_000 * (k % 50 == 0)
                reply = proxy.send("/v1/integrate", json.dumps(fields).encode() + padding,
                                   connection=link)
            assert reply.status == 200, reply.data
            assert np.abs(as_complex(reply.json["value"]) - exponential_integral(k)) < 1e-14
            done.append(k)

    def served(daemon):
        return daemon.metric('requests_total{route="/v1/integrate",status="200"}')

    with Daemon() as killed, Daemon() as restarted, Daemon() as steady, \
            haproxy(tmp_path, [killed, restarted, steady]) as proxy, ThreadPoolExecutor(8) as pool:
        clients = [pool.submit(client, first) for first in range(8)]
        wait_for(lambda: len(done) > 1500, "a good start")
        assert served(killed) > 100 and served(restarted) > 100
        killed.process.kill()
        wait_for(lambda: len(done) > 3000, "requests to go on")
        restarted.process.terminate()
        assert restarted.process.wait(30) == 0 and len(done) < 10_000
        with Daemon(port=restarted.port) as successor:
            for each in clients:
                each.result()
            wait_for(lambda: proxy.ask("/v1/integrate?f=x&alpha=0") and served(successor),
                     "the new replica to be used")
    assert len(done) == 10_000


def test_a_client_that_leaves_the_proxy_cancels_its_work(tmp_path):
    endless = {"f": "abs(sin(1e9*x))", "alpha": 0, "b": list(range(1, 1000))}
    with Daemon("--access-log") as daemon, haproxy(tmp_path, [daemon] * 3) as proxy:
        link = proxy.connect()
        link.request("POST", "/v1/batch/integrate", json.dumps(endless))
        wait_for(lambda: daemon.metric("memory_bytes") > 100_000, "the work to start")
        link.close()
        # The limit on one request's work would end it too, but only after 30 s, and with 422.
        ended = wait_for(lambda: re.search(r"POST /v1/batch/integrate (\d+)", daemon.log), "its end", 60)
        assert ended[1] in ("499", "503")
        wait_for(lambda: daemon.metric("memory_bytes") == 0, "no replica to take it up again", 10)


def test_promtool_accepts_the_metrics(server):
    server.ask("/v1/nodes?N=1")
    server.send("/nothing")
    text = server.send("/metrics").data
    assert b"_bucket{" in text
    subprocess.run(["promtool", "check", "metrics"], input=text, check=True)


def test_the_compose_file():
    from compose import config  # Debian's docker-compose ships the specification's schema
    import jsonschema

    with open(os.path.join(os.path.dirname(config.__file__), "compose_spec.json")) as file:
        validator = jsonschema.Draft7Validator(json.load(file) | {"id": ""})
    document = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())
    validator.validate(document)
    assert not validator.is_valid({"services": {"x": {"readonly": True}}})

    replicas = {name: s for name, s in document["services"].items() if name != "proxy"}
    for name, service in replicas.items():
        settings = service["environment"]
        assert f'-{name}:8080}}"' in (ROOT / "docker/haproxy.cfg").read_text()
        assert int(service["mem_limit"].rstrip("m")) >= (
            int(settings["FILOND_CACHE_MB"]) + int(settings["FILOND_MAX_MEMORY_MB"]) + REMAINDER_MB)
        assert int(service["stop_grace_period"].rstrip("s")) > int(settings["FILOND_SHUTDOWN_SECONDS"]) + 1


def kubernetes_faults(document):
    return subprocess.run(["node", ROOT / "tests/system/kubernetes.cjs"], input=json.dumps(document),
                          env=os.environ | {"NODE_PATH": str(ROOT / "build/node/node_modules")},
                          text=True, capture_output=True, check=True).stdout


def test_the_kubernetes_objects():
    deployment, service, scaler = yaml.safe_load_all((ROOT / "docker/kubernetes.yaml").read_text())
    assert [kubernetes_faults(document) for document in (deployment, service, scaler)] == [""] * 3
    assert "prots" in kubernetes_faults(service | {"spec": {"prots": []}})
    assert "integer" in kubernetes_faults(service | {"spec": {"ports": [{"port": "http"}]}})

    pod = deployment["spec"]["template"]["spec"]
    container, = pod["containers"]
    flags, limits = dict(arg.split("=") for arg in container["args"]), container["resources"]["limits"]
    assert int(limits["memory"].rstrip("Mi")) >= (
        int(flags["--cache-mb"]) + int(flags["--max-memory-mb"]) + REMAINDER_MB)
    assert (limits["cpu"], container["ports"][0]["containerPort"]) == (
        flags["--threads"], int(flags["--port"]))
    pause = int(container["lifecycle"]["preStop"]["exec"]["command"][1])
    assert pod["terminationGracePeriodSeconds"] > pause + int(flags["--shutdown-seconds"]) + 1
    usable = [arg for arg in container["args"] if not arg.startswith(("--token-file", "--port"))]
    with Daemon(*usable) as daemon:
        for probe in ("readinessProbe", "livenessProbe"):
            assert daemon.send(container[probe]["httpGet"]["path"]).status == 200
