"""No mistake in configuring a token leaves the daemon open in silence."""
import re
import subprocess
from string import Template

import pytest

from filond import FILOND, ROOT, Daemon

SECRET = "s3cret-token"
#: What Kubernetes sets for services named filond and filond-token.
SERVICE_LINKS = {f"{service}_{name}": value for service in ("FILOND", "FILOND_TOKEN") for name, value in {
    "SERVICE_HOST": "127.0.0.1", "SERVICE_PORT": "80", "SERVICE_PORT_HTTP": "80",
    "PORT": "tcp://127.0.0.1:80", "PORT_80_TCP": "tcp://127.0.0.1:80", "PORT_80_TCP_PROTO": "tcp",
    "PORT_80_TCP_PORT": "80", "PORT_80_TCP_ADDR": "127.0.0.1"}.items()}


@pytest.fixture
def token(tmp_path):
    (tmp_path / "token").write_text(SECRET + "\n")
    return tmp_path / "token"


def refusal(*flags, **environment):
    result = subprocess.run([FILOND, "--port", "0", *flags], env=environment, capture_output=True,
                            text=True, timeout=30)
    assert result.returncode == 2 and result.stderr.count("\n") == 1 and SECRET not in result.stderr
    return result.stderr


def start(*flags, **environment):
    """(whether the token is required, the warnings)"""
    with Daemon(*flags, environment=environment) as daemon:
        required = daemon.send("/v1/nodes?N=1").status == 401
        assert daemon.ask("/v1/nodes?N=1", Authorization=f"Bearer {SECRET}")
        assert (", token required)" if required else ", no token)") in daemon.log
        assert SECRET not in daemon.log
        return required, "".join(re.findall("warning: .*", daemon.log))


@pytest.mark.parametrize("name, value", [
    ("FILOND_TOKEN_FILE", ""), ("FILOND_TOKEN", SECRET), ("FILOND_TOKEN", ""), ("FILOND_TOKENFILE", "t"),
    ("FILOND_TOKEN-FILE", "t"), ("filond_token_file", "t"), ("FILOND_AUTH_TOKEN", SECRET)])
def test_a_setting_in_place_of_the_token_stops_the_start(token, name, value):
    assert name in refusal(**{name: value})
    assert start("--token-file", token, **{name: value})[0]


@pytest.mark.parametrize("name", ["FILOND_TOEKN_FILE", "FILOND_CACHE", "FILON_TOKEN", "FILON_TOKEN_FILE"])
def test_a_variable_that_may_be_for_another_program_gets_a_warning(name):
    required, warnings = start(**{name: SECRET})
    assert not required and name in warnings and "no token is required" in warnings


def test_right_settings_get_no_warning(token):
    others = SERVICE_LINKS | {"FILOND_CACHE_MB": "", "FILON_URL": "x"}
    assert start(**others) == (False, "")
    assert start(**others, FILOND_TOKEN_FILE=str(token), FILON_TOKEN=SECRET) == (True, "")


def test_a_credential_named_token_is_enough(token):
    """As when systemd before 251 drops a line with %d."""
    credentials = {"CREDENTIALS_DIRECTORY": str(token.parent)}
    assert start(**credentials) == start(**credentials, FILOND_TOKEN_FILE="") == (True, "")
    other = token.rename(token.with_name("tokn"))
    required, warnings = start(**credentials)
    assert not required and "named token" in warnings
    token.write_text("")
    assert "credential" in refusal(**credentials)
    assert start("--token-file", other, **credentials) == (True, "")


def test_the_systemd_recipe_fails_closed(token):
    recipe = re.findall(r"^#   (.*)", (ROOT / "docker/debian/filond.service").read_text(), re.MULTILINE)
    assert "\n".join(recipe) in (ROOT / "docs/running.md").read_text() and "%" not in "".join(recipe)

    def flags(folder):
        return Template(recipe[-1]).substitute(CREDENTIALS_DIRECTORY=folder).split()[1:]

    assert start(*flags(token.parent)) == (True, "")
    assert "cannot read" in refusal(*flags(""))
