"""The fields of a request as a query and a body, and a reply as the members of an answer."""
from __future__ import annotations

import io
import json
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np

BINARY, JSON = "application/octet-stream", "application/json"

#: Half of what the daemon takes in a URL with its headers, where each field counts 64 bytes more.
LONGEST_QUERY, FIELD_OVERHEAD = 16_000, 64


class Message(NamedTuple):
    query: str
    body: bytes
    content_type: str


def _in_query(value: Any) -> str:
    """Through Python's floats, since NumPy's print as its options say."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _in_json(array: Any) -> Any:
    if np.iscomplexobj(array):
        return {"re": array.real.tolist(), "im": array.imag.tolist()}
    return array.tolist()


def _as_binary(fields: dict[str, Any]) -> Message | None:
    """The lists, and then the samples: an array, or the contents of a file."""
    samples = fields.get("samples")
    is_file = isinstance(samples, bytes)
    lists = {name: value for name, value in fields.items()
             if isinstance(value, np.ndarray) and name not in ("samples", "x")}
    if (not lists and samples is None) or any(value is None for value in fields.values()):
        return None
    rest = {name: value for name, value in fields.items()
            if name not in lists and name != "samples" and (not isinstance(value, list) or value)}
    if lists:
        rest["count"] = next(iter(lists.values())).size
    if isinstance(fields.get("x"), np.ndarray) and fields["x"].size == fields.get("N", -1) + 1:
        lists["x"] = np.asarray(rest.pop("x"))
    if lists:
        rest["lists"] = list(lists)
    if isinstance(samples, np.ndarray) and "N" not in fields:  # only .npy can then tell rows apart
        np.save(file := io.BytesIO(), samples)
        samples = file.getvalue()
    elif isinstance(samples, np.ndarray):
        rest["dtype"] = "complex128" if np.iscomplexobj(samples) else "float64"
        samples = samples.tobytes()
    query = urlencode({name: _in_query(value) for name, value in rest.items()}, safe=",")
    if len(query) + FIELD_OVERHEAD * len(rest) > LONGEST_QUERY and not is_file:
        return None
    return Message(query, b"".join([*(array.tobytes() for array in lists.values()), samples or b""]), BINARY)


def encode(fields: dict[str, Any]) -> Message:
    """Arrays, which are little-endian, go as bare doubles if the other fields fit in the URL."""
    return _as_binary(fields) or Message("", json.dumps(fields, default=_in_json).encode(), JSON)


def has_binary_reply(operation: str, fields: dict[str, Any]) -> bool:
    """Only JSON has the statuses of integrals to a tolerance."""
    return operation != "evaluate" and ("N" in fields or "samples" in fields)


def _complex(parts: dict[str, Any]) -> Any:
    if parts.keys() != {"re", "im"}:
        return parts
    if not isinstance(parts["re"], list):
        return complex(parts["re"], parts["im"])
    return np.stack([np.array(parts["re"], float), np.array(parts["im"], float)], axis=-1)


def decode(operation: str, binary: bool, data: bytes) -> dict[str, Any]:
    """As from the engine: a list of real or complex numbers is a buffer of doubles."""
    if not binary:
        answer: dict[str, Any] = json.loads(data, object_hook=_complex)
        if "error_estimates" in answer:
            answer["error_estimates"] = np.array(answer["error_estimates"], float)
        return answer
    doubles = np.frombuffer(data, "<f8").astype(float)
    if operation != "batch/integrate":
        return {operation.removeprefix("batch/"): doubles}
    return {"values": doubles[:len(doubles) // 3 * 2], "error_estimates": doubles[len(doubles) // 3 * 2:]}
