"""Requests made from a specification alone, as a generated client makes them."""
from urllib.parse import urlencode

import numpy as np
import pytest
import yaml

from contract import SPECIFICATION
from filond import BINARY, ROOT

RELEASED = {path.parent.name: yaml.safe_load(path.read_text())
            for path in sorted((ROOT / "tests/release").glob("*/openapi.yaml"))}


class Generated:
    """It takes only the fields that are declared, and fills in every default."""

    def __init__(self, server, specification):
        self.server, self.specification = server, specification

    def resolved(self, node):
        if "$ref" not in node:
            return node
        _, _, kind, name = node["$ref"].split("/")
        return self.resolved(self.specification["components"][kind][name])

    def properties(self, schema):
        found = {name: self.resolved(part) for name, part in schema.get("properties", {}).items()}
        for part in schema.get("allOf", []) + ([self.resolved(schema)] if "$ref" in schema else []):
            found |= self.properties(part)
        return found

    def query_fields(self, operation):
        """An object is spread over the query."""
        found = {}
        for parameter in map(self.resolved, operation.get("parameters", [])):
            schema = self.resolved(parameter["schema"])
            assert schema.get("type") != "array" or parameter["explode"] is False
            found |= self.properties(schema) or {parameter["name"]: schema}
        return found

    @staticmethod
    def filled(declared, given):
        assert set(given) <= set(declared)
        return {name: schema["default"] for name, schema in declared.items() if "default" in schema} | given

    def call(self, method, path, query, body=None):
        operation = self.specification["paths"][path][method]
        query = {name: ",".join(map(str, value)) if isinstance(value, list) else value
                 for name, value in self.filled(self.query_fields(operation), query).items()}
        if isinstance(body, dict):
            schema = operation["requestBody"]["content"]["application/json"]["schema"]
            body = self.filled(self.properties(schema), body)
        return self.server.ask(f"{path}?{urlencode(query)}", body,
                               Content_Type=BINARY if isinstance(body, bytes) else "application/json")


@pytest.mark.parametrize("specification", [SPECIFICATION, *RELEASED.values()], ids=["today", *RELEASED])
def test_filling_in_the_defaults_changes_no_reply(server, specification):
    client = Generated(server, specification)
    for path, operations in specification["paths"].items():
        if "post" in operations:
            request = operations["post"]["requestBody"]["content"]["application/json"]
            examples = request.get("examples") or {"": {"value": request["example"]}}
            for fields in (example["value"] for example in examples.values()):
                assert client.call("post", path, {}, fields) == server.ask(path, fields)
    rule = {"alpha": 0.3, "N": 2}
    for path, fields in [("/v1/integrate", rule | {"f": "x"}), ("/v1/integrate", {"alpha": 0.3, "f": "x"}),
                         ("/v1/integrate", rule | {"samples": [1, 2, 4]}), ("/v1/weights", rule),
                         ("/v1/integrate", {"alpha": 0.3, "f": "abs(x)", "points": [0, 0.5]}),
                         ("/v1/moments", rule), ("/v1/nodes", {"N": 2})]:
        assert (client.call("get", path, fields) == client.call("post", path, {}, fields)
                == server.ask(path, fields))


@pytest.mark.parametrize("path, alpha", [("/v1/integrate", 0.3), ("/v1/batch/integrate", [0.3, 2])])
def test_a_binary_body_has_its_fields_declared(server, path, alpha):
    client, samples = Generated(server, SPECIFICATION), np.array([1, 2j, 4])
    fields = {"alpha": alpha, "k": 5, "a": 0, "b": 3, "N": 2, "kernel": "log", "order": "ascending"}
    assert client.call("post", path, fields | {"dtype": "complex128"}, samples.tobytes()) == server.ask(
        path, fields | {"samples": {"re": samples.real.tolist(), "im": samples.imag.tolist()}})


def test_no_default_is_declared():
    """A client would send it where it does not apply, or in both the query and the body."""
    def keys(node):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield key
            yield from keys(child) if isinstance(child, (dict, list)) else ()

    assert "default" in keys(RELEASED["1.0.0"]) and "default" not in keys(SPECIFICATION)


def test_only_the_released_defaults_pass_without_effect(server):
    fields = {"kernel": "none", "samples": [1, 2, 4]}
    assert server.ask("/v1/integrate", fields | {"alpha": 7, "points": []}) == server.ask(
        "/v1/integrate", fields)
    for name, value in {"rtol": 1e-13, "atol": 1e-300, "max_evaluations": 99_999, "points": [0]}.items():
        assert server.refusal("/v1/integrate", fields | {"rtol": 1e-12, name: value})[:2] == (422, name)
    assert server.refusal("/v1/integrate?dtype=complex128", fields)[:2] == (422, "dtype")
    assert server.refusal("/v1/integrate?dtype=float64&alpha=0", bytes(24))[:2] == (422, "dtype")
