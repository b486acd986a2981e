"""api/matlab/filon.m in Octave, against the real daemon."""
import os
import re
import select
import socket
import subprocess

from filond import ROOT, free_port
from values import as_complex


def octave(server, script, **environment):
    result = subprocess.run(["octave", "--no-gui", "--norc", "--quiet", "--path", ROOT / "api/matlab",
                             "--eval", script], text=True, capture_output=True, timeout=300,
                            env=os.environ | {"FILON_URL": server.url} | environment)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_formulas_handles_and_samples(server):
    octave(server, """
        exact = -6.28316789795398e-05 + 6.314448109149846e-10i;
        f = @(x) cos(4*x) / (x^2 + x + 1);
        samples = arrayfun(f, filon('nodes', 'N', 48));
        for integrand = {'cos(4*x)./(x.^2+x+1)', f, samples, samples.'}
            [I, info] = filon('integrate', integrand{1}, 'alpha', 0, 'k', 1e5);
            assert(abs(I - exact) <= info.error_estimate && info.error_estimate < 1e-16);
        end
        k = [1; 64; 4096]; b = [0.5; 1; 2];
        exact = (exp((1 + 1i*(k+1)) .* b) - exp(-1 - 1i*(k+1))) ./ (1 + 1i*(k+1));
        [w, x] = filon('weights', 'N', 24, 'kernel', 'none', 'k', k, 'b', b);
        assert(sum(w .* exp((1+1i) * x), 2), exact, 1e-14);
        for integrand = {'exp((1+1i)*x)', @(x) exp((1+1i) * x), exp((1+1i) * x)}
            assert(filon('integrate', integrand{1}, 'kernel', 'none', 'k', k, 'b', b), exact, 1e-14);
        end
        assert(filon('integrate', @exp, 'kernel', 'none', 'N', 20), exp(1) - exp(-1), 1e-14);
        T64 = @(x) cos(64 * acos(x));
        assert(filon('integrate', T64, 'kernel', 'none', 'rtol', 1e-8), 2 / (1 - 64^2), 1e-14);
        narrow = @(x) x * exp(-x);
        assert(filon('integrate', narrow, 'kernel', 'none', 'a', 0, 'b', 1e6, 'rtol', 1e-4), 1, 1e-9);
        fail("filon('nodes', 'N', 2, 'oder', 'ascending')", 'unknown option oder');
        fail("filon('integrate', @(x) sin(x) / x, 'alpha', 0)", 'NaN at x = 0');
    """)


def test_kernels_parameters_and_lists(server):
    octave(server, """
        c = [1; 2; 4]; k = [1; pi; 3];
        exact = (exp((1i*k - 1) .* 2 .* c) - 1) ./ (1i*k - 1);
        given = {'a', 0, 'b', '2*c', 'k', {1, 'pi', 3}, 'parameters', struct('c', c, 'u', 'c*x + 0')};
        assert(filon('integrate', 'exp(-u/c)', given{:}, 'N', 40), exact, 1e-14);
        assert(filon('integrate', ['exp(-x)' repmat('+0', 1, 4000)], given{:}, 'N', 40), exact, 1e-14);
        assert(filon('integrate', @(x) exp(-x), given{:}), exact, 1e-14);
        assert(filon('integrate', @(x) 1, 'alpha', 'c-1', 'parameters', struct('c', 1)), -4, 1e-14);
        given = {'kernel', 'h0', 'alpha', 2, 'offset', [0 0.5], 'wavenumber', [3 7], 'ends', {1, '4/2'}};
        m = filon('moments', 'N', 4, given{:});
        exact = quadgk(@(x) x .* besselh(0, 7 * hypot(x - 2, 0.5)) .* (1 + x) .* (1 - x).^2, -1, 1);
        assert(m(2, 2), exact, 1e-10);
        assert(filon('integrate', 1i * filon('nodes', 'N', 4), given{:}), 1i * m(:, 2), 1e-14);
        assert(filon('moments', 'N', 1, 'kernel', 'power', 'exponent', -0.5, 'alpha', 0), [4 0], 1e-14);
        assert(filon('integrate', 'exp(-c*x)', 'a', 0, 'b', [Inf Inf 1e3], 'parameters', struct('c', c)), ...
               1 ./ c, 1e-12);
        assert(filon('integrate', 'exp(x)', 'a', -Inf, 'b', 0), 1, 1e-12);
        k = (1:20000).';
        assert(filon('integrate', [1 1], 'kernel', 'none', 'k', k), 2 * sin(k) ./ k, 1e-14);
        [I, info] = filon('integrate', @abs, 'ends', [-0.5 -0.5]);
        assert(strcmp(info.status, 'not_converged') && abs(I - 2) <= info.error_estimate);
        fail("filon('integrate', 1:6, 'alpha', 0, 'N', 2)", 'needs 3 samples');
        fail("filon('nodes', 'N', 2, 'a', [1 2], 'b', [1 2 3])", 'a is for 2');
    """)


def test_no_digit_is_lost(server):
    fields = {"alpha": 1e-20 / 3, "k": 1e20 / 7, "a": 1e-21 / 7, "b": 1e-19 / 3}
    options = "'alpha', 1e-20/3, 'k', 1e20/7, 'a', 1e-21/7, 'b', 1e-19/3"
    printed = octave(server, f"""
        z = [filon('weights', 'N', 3, {options}), filon('integrate', [1 2 5] * 1e-200 / 3, {options}), ...
             filon('integrate', '1/3', {options})];
        printf('%.17g\\n', real(z), imag(z));
    """)
    samples = [y * 1e-200 / 3 for y in (1, 2, 5)]
    z = [*as_complex(server.ask("/v1/batch/weights", fields | {"N": 3})["weights"])[0],
         *as_complex(server.ask("/v1/batch/integrate", fields | {"samples": samples})["values"]),
         *as_complex(server.ask("/v1/batch/integrate", fields | {"f": "1/3"})["values"])]
    assert all(z) and list(map(float, printed.split())) == [w.real for w in z] + [w.imag for w in z]


def test_errors_warnings_and_the_token(server, guarded):
    printed = octave(server, f"""
        calls = {{{{'integrate', '4x"; $(id)', 'alpha', 0}}, {{'integrate', [1 NaN], 'alpha', 0}}, ...
                 {{'nodes', 'N', 1, 'url', '{guarded.url}'}}}};
        for call = calls
            try, filon(call{{1}}{{:}}); catch problem, disp(problem.message); end
        end
        assert(filon('nodes', 'N', 1, 'url', '{guarded.url}', 'token', 's3cret-token'), [1 -1]);
        for f = {{'abs(sin(10*pi*x))', @(x) abs(sin(10*pi*x))}}
            lastwarn('', '');
            [I, info] = filon('integrate', f{{1}}, 'kernel', 'none', 'max_evaluations', 100);
            [~, id] = lastwarn();
            assert(id, 'filon:tolerance');
            assert(abs(I - 4/pi) <= info.error_estimate && info.evaluations <= 100);
        end
    """)
    assert re.fullmatch(r".*write 4\*x.*\n.*samples\[1\] is NaN.*\n.*needs a token.*\n", printed)


def test_no_proxy_sees_a_request_to_this_machine(guarded):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        address = f"http://127.0.0.1:{proxy.getsockname()[1]}"
        for url in (guarded.url, f"http://LocalHost:{guarded.port}/", f"127.0.0.1:{guarded.port}"):
            octave(guarded, f"assert(filon('nodes', 'N', 1, 'url', '{url}'), [1 -1])", no_proxy="",
                   NO_PROXY="", http_proxy=address, ALL_PROXY=address, FILON_TOKEN="s3cret-token")
        assert not select.select([proxy], [], [], 0)[0]


def test_under_tcsh(server, tmp_path):
    """MATLAB's system() uses the login shell, where Octave's always uses sh."""
    (tmp_path / "system.m").write_text("""function [status, output] = system(command)
        setenv('COMMAND', command);
        [status, output] = builtin('system', 'tcsh -f -c "$COMMAND"');
    end""")
    printed = octave(server, f"""
        addpath('{tmp_path}');
        assert(filon('nodes', 'N', 1), [1 -1]);
        assert(strfind(getenv('COMMAND'), 'curl'));
        try, filon('nodes', 'N', 1, 'url', '127.0.0.1:{free_port()}'); catch e, disp(e.message); end
    """)
    assert "no reply from filond" in printed and "curl: (7)" in printed


def test_the_manuals_example(server):
    example, = re.findall(r"```matlab\n(.*?)```", (ROOT / "docs/clients.md").read_text(), re.DOTALL)
    assert "-6.283" in octave(server, example)
