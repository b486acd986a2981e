"""Builds docker/Dockerfile without a Docker engine, and runs it as a container would. Needs root."""
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from filond import ROOT, Daemon

#: As PID 1 of its own namespace, on a read-only root. It shares this machine's network.
CONTAIN = """root=$1 user=$2; shift 2
mount --bind "$root" "$root" && mount -o remount,bind,ro "$root" &&
mount -t proc proc "$root/proc" && exec chroot --userspec="$user" "$root" "$@" """


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """(the root file system, the image's configuration)"""
    folder = tmp_path_factory.mktemp("image")

    def buildah(*arguments):
        command = ["buildah", "--root", folder / "storage", "--runroot", folder / "run",
                   "--storage-driver", "vfs", *arguments]
        result = subprocess.run(command, cwd=ROOT, text=True, capture_output=True,
                                env=os.environ | {"BUILDAH_ISOLATION": "chroot"})
        assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
        return result.stdout.strip()

    release = subprocess.check_output(". /etc/os-release; echo $VERSION_CODENAME", shell=True, text=True)
    apt = Path("/etc/apt")
    sources = next(path for path in (apt / "sources.list.d/debian.sources",
                                     apt / "sources.list.d/ubuntu.sources", apt / "sources.list")
                   if path.exists())
    subprocess.run(["mmdebstrap", "--quiet", "--variant=minbase", release.strip(),
                    folder / "base.tar", sources], check=True, stdin=subprocess.DEVNULL)
    scratch = buildah("from", "scratch")
    buildah("add", scratch, folder / "base.tar", "/")
    buildah("commit", scratch, "localhost/base")
    buildah("bud", "--format", "docker", "--pull-never", "--build-arg", "BASE=localhost/base",
            "-t", "localhost/filond", "-f", "docker/Dockerfile", ".")
    settings = json.loads(buildah("inspect", "--type", "image", "localhost/filond"))["Docker"]["config"]
    yield buildah("mount", buildah("from", "--pull-never", "localhost/filond")), settings
    buildah("rm", "--all")
    buildah("rmi", "--all", "--force")


def contained(image, *command):
    root, settings = image
    return ["unshare", "--mount", "--pid", "--kill-child", "sh", "-c", CONTAIN, "sh", root,
            settings["User"], "env", "-i", *settings["Env"], "FILOND_HOST=127.0.0.1", *command]


def test_the_image_is_small_in_privilege_and_content(image):
    root, settings = image
    assert "FILOND_HOST=0.0.0.0" in settings["Env"]
    assert subprocess.check_output(contained(image, "sh", "-c", "echo $$ $(id -u)")) == b"1 65532\n"
    assert b"Read-only" in subprocess.run(contained(image, "touch", "/tmp/x"), capture_output=True).stderr
    assert not any(Path(root, "usr/bin", tool).exists() for tool in ("gcc", "make", "curl"))


def test_it_has_the_command(image):
    assert subprocess.check_output(contained(image, "filon", "sin(x^2)", "0", "inf")).startswith(b"0.626657")


def test_it_passes_the_end_to_end_tests_and_stops_cleanly(image):
    kind, *health_check = image[1]["Healthcheck"]["Test"]
    with Daemon(command=contained(image, *image[1]["Entrypoint"])) as daemon:
        check = contained(image, f"FILOND_PORT={daemon.port}", *health_check)
        assert kind == "CMD" and subprocess.run(check).returncode == 0
        subprocess.run([sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider",
                        "tests/e2e/test_routes.py", "tests/e2e/test_input.py"], cwd=ROOT, check=True,
                       env=os.environ | {"FILON_TEST_URL": daemon.url})
        outer = daemon.process.pid
        os.kill(int(Path(f"/proc/{outer}/task/{outer}/children").read_text()), signal.SIGTERM)
        assert daemon.process.wait(30) == 0
    assert subprocess.run(check, capture_output=True).returncode == 1
