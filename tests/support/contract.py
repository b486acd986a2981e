"""Holds replies against api/openapi.yaml."""
import jsonschema
import yaml

from filond import ROOT, Server

SPECIFICATION = yaml.safe_load((ROOT / "api/openapi.yaml").read_text())
#: Validation is slow, and a longer reply has no other shape.
LONGEST_CHECKED = 30_000


def resolved(node):
    if "$ref" not in node:
        return node
    _, _, kind, name = node["$ref"].split("/")
    return SPECIFICATION["components"][kind][name]


def validate(instance, schema):
    jsonschema.Draft202012Validator(
        schema | {"components": SPECIFICATION["components"]}).validate(instance)


def check_reply(method, path, reply):
    operation = SPECIFICATION["paths"].get(path, {}).get(method.lower())
    if operation:
        responses = operation["responses"]
        response = resolved(responses.get(str(reply.status)) or responses[f"{reply.status // 100}XX"])
    else:
        assert reply.status in (404, 405), f"{method} {path} is served, but not specified"
        response = SPECIFICATION["components"]["responses"]["Refused"]

    media_type = reply.headers.get_content_type()
    schema = response["content"][media_type]["schema"]
    if media_type.endswith("json") and len(reply.data) <= LONGEST_CHECKED:
        validate(reply.json, schema)
        assert reply.status == 200 or reply.json["status"] == reply.status
    for name in ("X-Cache", "X-Unconverged", "X-Rigorous", "Retry-After"):
        if name in reply.headers:
            validate(reply.headers[name], resolved(response["headers"][name])["schema"])


class Checked(Server):
    def send(self, target, body=None, method=None, **options):
        reply = super().send(target, body, method, **options)
        check_reply(method or ("GET" if body is None else "POST"), target.split("?")[0], reply)
        return reply

    def refusal(self, target, body=None, **options):
        """(status, field, detail)"""
        problem = self.send(target, body, **options).json
        assert "detail" in problem, f"not refused: {problem}"
        return problem["status"], problem.get("field"), problem["detail"]
