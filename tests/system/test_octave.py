"""api/matlab in Octave: through curl to the real daemon, and through the MEX gateway."""
import os
import re
import select
import signal
import socket
import subprocess

import numpy as np
import pytest

from filond import ROOT, free_port
from installation import BUILD, shell
from values import as_complex

OCTAVE = ["octave", "--no-gui", "--norc", "--quiet", "--no-history"]


def run(folder, url, script, **environment):
    result = subprocess.run([*OCTAVE, "--path", folder, "--eval", script], text=True, capture_output=True,
                            timeout=300, env=os.environ | {"FILON_URL": url} | environment)
    assert result.returncode == 0, result.stderr
    return result.stdout


def octave(server, script, **environment):
    return run(ROOT / "api/matlab", server.url, script, **environment)


@pytest.fixture(scope="module")
def built():
    shell(f"make mex BUILD={BUILD} WERROR=-Werror", ROOT)
    return ROOT / BUILD / "matlab"


@pytest.fixture
def gateway(built):
    return lambda script: run(built, "", script)


@pytest.fixture(params=["curl", "gateway"])
def either(request, server):
    if request.param == "curl":
        return lambda script: octave(server, script)
    return request.getfixturevalue("gateway")


def test_formulas_handles_and_samples(either):
    either("""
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
        fail("filon('integrate', @(x) sin(x) / x, 'alpha', 0, 'N', 2)", 'NaN at x = 0');
    """)


def test_which_estimates_are_rigorous(either):
    either("""
        warning('off', 'filon:tolerance');
        [~, info] = filon('1/x', [1 0 2], 3);
        assert(info.rigorous, [true; false; true]);
        [~, info] = filon(@exp, [1 0], 3);
        assert(info.rigorous, [false; false]);
    """)


def test_over(either):
    either("""
        c = [1; 2];
        for over = {'x=0..c; y=0..x', {{'x', 0, 'c'}, {'y', 0, 'x'}}}
            assert(filon('r', 'over', over{1}, 'parameters', struct('c', {{1, '4/2'}}, 'r', 'x*y')), ...
                   c.^4 / 8, 1e-11);
        end
        assert(filon('integrate', 'x*y*z', 'over', 'x=0..1; y=0..x; z=0..y'), 1 / 48, 1e-13);
        assert(filon('cos(z)/z', 'over', {'z', 1, 1i, -1, -1i, 1}), 2i * pi, 1e-11);
        assert(filon('exp(s)/s^2', 'over', {'s', complex(1, -Inf), complex(1, Inf)}), 2i * pi, 1e-11);
        assert(filon('exp(-u)', 'k', 'x*pi', 'over', {'t', 0, Inf}, 'principal', true, ...
                     'parameters', struct('x', c, 'u', 't')), 1 ./ (1 - 1i * pi * c), 1e-12);
        fail("filon('x', 0, 1, 'over', 'x=0..1')", 'over takes the place');
        fail("filon(@exp, 'over', 'x=0..1')", 'as a formula');
        fail("filon('x', 'over', 'x=0..1; y=0..1', 'alpha', 0)", 'over');
        fail("filon('x', 'over', 'x=0..i', 'principal', true)", 'principal');
        fail("filon('x', 'over', 'x=0..y; y=0..1')", 'over is .* column 6');
        fail("filon('sqrt(-1-y)', 'over', 'x=0..1; y=0..1')", 'NaN');
    """)


def test_kernels_parameters_and_lists(either):
    either("""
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
        fail("filon('integrate', 1:6, 'alpha', 0, 'N', 2)", 'needs 3 samples');
        fail("filon('nodes', 'N', 2, 'a', [1 2], 'b', [1 2 3])", 'a is for 2');
    """)


def test_the_short_form_and_the_order_of_nodes(either):
    either("""
        assert(filon(@exp, 0, 1), e - 1, 1e-14);
        assert(filon('integrate', @exp, 'Kernel', 'None', 'max_evaluations', Inf), e - 1 / e, 1e-14);
        assert(filon('sin(x)', '-pi/2', 0), -1, 1e-14);
        assert(filon('x', 'a', 2, 'parameters', struct('a', 1)), 1.5, 1e-14);
        assert(filon(@(x) 1, 0, [1 2], 'k', 3), (exp(3i * [1; 2]) - 1) / 3i, 1e-14);
        for call = {"@exp", "@exp, 'k', 1", "'integrate', @exp, 0, 1", "'weight', 'N', 3", "'integrate'", ""}
            fail(["filon(" call{1} ")"], 'write filon.f, a, b');
        end
        fail("filon(1:5, 0, 1)", 'not evenly spaced');
        fail("filon(@exp, 0, 1, 'b', 2)", 'twice');
        given = {'N', 20, 'a', 0, 'b', [1 2], 'order', 'ascending'};
        [w, x] = filon('weights', 'kernel', 'none', 'k', 1, given{:});
        exact = (exp((1 + 1i) * [1; 2]) - 1) / (1 + 1i);
        assert(x(:, [1 end]), [0 1; 0 2]);
        assert(sum(w .* exp(x), 2), exact, 1e-14);
        for f = {exp(x), @exp, 'exp(x)'}
            assert(filon('integrate', f{1}, 'kernel', 'none', 'k', 1, given{:}), exact, 1e-14);
        end
    """)


def test_files_and_their_columns(either, tmp_path):
    (tmp_path / "a.csv").write_text("wl (nm),n,k,Remarks\n0,0,1,a\n0.5,1,1,b\n2,4,1,c\n")
    (tmp_path / "b.txt").write_text("0 0\n0.5 1\n2 4\n")
    (tmp_path / "c.txt").write_text("0\n2\n4\n")
    np.save(tmp_path / "d.npy", np.array([[0, 1, 0], [0.5, 1, 1], [2, 1, 4]]))
    either(f"""
        at = @(name) fullfile('{tmp_path}', name);
        for columns = {{'WL,n', [1 2], {{'wl (nm)', 2}}}}
            assert(filon('integrate', at('a.csv'), 'columns', columns{{1}}), 4, 1e-14);
        end
        assert(filon(at('a.csv'), 0, [1 2], 'columns', 'wl,n,k'), [1 + 1i; 4 + 2i], 1e-14);
        assert(filon('integrate', at('b.txt'), 'interpolation', 'linear'), 4, 1e-14);
        assert(filon('integrate', at('b.txt'), 'alpha', 0), filon('2*x', 0, 2, 'alpha', 0), 1e-13);
        assert(filon(at('c.txt'), 0, 2, 'x', 'uniform'), 4, 1e-14);
        assert(filon('integrate', at('c.txt'), 'x', [0 1 2]), 4, 1e-14);
        assert(filon('integrate', at('d.npy'), 'columns', [1 3]), 4, 1e-14);
        assert(filon('integrate', [0 2 4], 'x', 0:2), 4, 1e-14);
        fail("filon('integrate', [0 2 4])", 'alpha');
        fail("filon('integrate', at('a.csv'))", 'columns');
        fail("filon('integrate', at('a.csv'), 'columns', 'wl,eps')", 'Remarks');
        fail("filon('integrate', at('b.txt'), 'x', 'uniform')", 'twice');
        fail("filon('integrate', at('c.txt'), 'kernel', 'none')", 'uniform');
        fail("filon('integrate', at('e.csv'), 'columns', [1 2])", 'cannot read');
        fail("filon('integrate', magic(3), 'columns', [1 2])", 'name of a file');
    """)


def test_a_handle_may_hold_a_sum_or_a_norm(either):
    either("""
        for given = {{}, {'N', 32}}
            assert(filon(@(t) t * norm([t, t.^2]), 0, 1, given{1}{:}), ...
                   quadgk(@(t) t.^2 .* sqrt(1 + t.^2), 0, 1, 'AbsTol', 1e-14), 1e-12);
            assert(filon(@(t) t .* sum([t, t]), 0, 1, given{1}{:}), 2 / 3, 1e-14);
        end
    """)


def test_measured_data(either):
    either("""
        t = linspace(0, 1.5, 12) .^ 2; y = exp((2i - 1) * t); k = [0; 7];
        transform = @(f, k, a, b) quadgk(@(x) f(x) .* exp(1i * k * x), a, b, 'RelTol', 1e-13, ...
                                         'AbsTol', 1e-14, 'Waypoints', t(t > a & t < b));
        for method = {'cubic', 'linear'; 'spline', 'linear'}
            f = @(x) interp1(t, y, x, method{2});
            given = {'kernel', 'none', 'k', k, 'interpolation', method{1}};
            exact = arrayfun(@(k) transform(f, k, 0, 2.25), k);
            assert(filon('integrate', y, 'x', t, given{:}), exact, 1e-12);
            assert(filon('integrate', flipud(y.'), 'x', flipud(t.'), given{:}), exact, 1e-12);
            assert(filon([y; 2 * y], 0.3, '4/2', 'x', t, given{:}), ...
                   [transform(f, 0, 0.3, 2); 2 * transform(f, 7, 0.3, 2)], 1e-12);
        end
        t = linspace(-1, 1, 201); given = {'kernel', 'cauchy', 'alpha', [0.1 0.5]};
        for x = {t, 'uniform'}
            [I, info] = filon('integrate', exp(-9 * t.^2), 'x', x{1}, given{:});
            exact = filon('exp(-9*x^2)', -1, 1, given{:});
            assert(abs(I - exact) <= info.error_estimate & info.error_estimate < 1e-4);
        end
        fail("filon('integrate', 1:3, 'x', [0 2 1], 'alpha', 0)", 'x.[23]. is 1');
        fail("filon('integrate', 1:3, 'x', 1:4, 'alpha', 0)", 'x has 4 points');
        fail("filon('integrate', 1:3, 'x', [], 'alpha', 0)", 'x must be');
        fail("filon('integrate', [1 NaN 3], 'x', 1:3, 'alpha', 0)", 'samples.*NaN');
        fail("filon(1:3, 0, 3, 'x', 1:3, 'alpha', 0)", '(a is 0|a must)');
        fail("filon('integrate', 1:3, 'x', 1:3, 'alpha', 0, 'order', 'ascending')", 'order has no effect');
        fail("filon('integrate', 1:3, 'x', 1:3, 'alpha', 0, 'interpolation', 'pchip')", 'linear');
        fail("filon('integrate', 1:3, 'alpha', 0, 'interpolation', 'linear')", 'only to samples with x');
        fail("filon(@exp, 0, 1, 'x', 1:3)", 'no effect');
    """)


def test_both_ways_refuse_the_same_mistakes(either):
    mistakes = {
        "'x', 0, 1, 'kernel', 'h0', 'alpha', 0": "wavenumber is required",
        "'x', 0, 1, 'offset', 1": "offset has no effect",
        "'x', 0, 1, 'kernel', 'hankel'": "h1_over_r",
        "'x', 0, 1, 'N', 8, 'rtol', 1e-3": "rtol applies only",
        "'x', 0, 1, 'N', 2.5": "whole number",
        "'x', 0, 1, 'N', 5000, 'ends', [1 1]": "at most 4096",
        "'x', 0, 1, 'ends', [1 2 3]": "ends",
        "'x', 0, 1, 'ends', [-1 0]": "diverges",
        "'x', 0, 1, 'k', [1 NaN]": "k",
        "'x', 0, 'x'": "real number",
        "'x', 0, '1/0'": "not finite",
        "'x', 0, 1, 'max_evaluations', -1": "max_evaluations",
        "'x', 0, 1, 'order', 'up'": "ascending",
        "'1/x', 0, 1, 'N', 4": "x = 0",
        "'sqrt(x)', -1, 1": "NaN",
        "'cos(4x)', 0, 1": "column 6",
        "'c', 0, 1, 'parameters', struct('c', 'c')": "circle",
        "'x', 0, 1, 'ends', {'c', 0}, 'parameters', struct('c', [1 2])": "one for all items",
        "'weights', 'N', 2, 'alpha', 0, 'parameters', struct('c', 1)": "no effect",
        "'weights', 'N', 2": "alpha is required",
        "'weights', 'alpha', 0": "N is required",
        "'integrate', [1 NaN], 'alpha', 0": "samples.*NaN",
    }
    printed = either("".join(f"try, filon({call}); disp('passed'); "
                             "catch e, disp([e.identifier ' ' e.message]); end\n" for call in mistakes))
    for line, pattern in zip(printed.splitlines(), mistakes.values(), strict=True):
        assert re.match(f"filon:refused .*{pattern}", line)


def test_without_the_gateway_a_handle_must_be_smooth(server):
    octave(server, """
        [I, info] = filon('integrate', @abs, 'ends', [-0.5 -0.5]);
        assert(strcmp(info.status, 'not_converged') && abs(I - 2) <= info.error_estimate);
        fail("filon('integrate', @(x) sin(x) / x, 'alpha', 0)", 'NaN at x = 0.*gateway');
        fail("filon(@exp, -Inf, 0)", 'gateway');
        fail("filon(@exp, 0, 1, 'k', 1, 'phase', @sin)", 'gateway');
    """)


def test_handles_go_through_the_adaptive_engine(gateway):
    gateway("""
        warning('error', 'filon:tolerance');
        assert(filon(@(x) 1 / sqrt(x), 0, 1, 'rtol', 1e-10), 2, -1e-10);
        assert(filon(@log, 0, 1, 'rtol', 1e-10), -1, -1e-10);
        assert(filon(@(x) sin(x) / x, -1, 1), 2 * sinint(1), -1e-12);
        assert(filon(@(x) x > 0.3, 0, 1, 'points', 0.3), 0.7, -1e-12);
        assert(filon(@(x) max([x, 0]), -1, 2), 2, -1e-12);
        k = [0; 1; 30; 1e6];
        assert(filon(@(x) exp(-x), 0, Inf, 'k', k, 'rtol', 1e-10), 1 ./ (1 - 1i * k), -1e-10);
        assert(filon(@(x) 1 / (1 + x^2), -Inf, 'inf', 'kernel', 'cauchy', 'alpha', 2, 'rtol', 1e-10), ...
               -2 * pi / 5, -1e-10);
        [I, info] = filon(@(x) x, 0, 1, 'k', 1e5, 'phase', @(x) x * x, 'rtol', 1e-8);
        assert(abs(I - (exp(1e5i) - 1) / 2e5i) <= info.error_estimate && info.evaluations < 5000);
        assert(filon(@(x) filon(@(t) exp(t + x), -1, x), 0, 1), (e^2 - 1) / 2 - 1 + 1 / e, -1e-12);
        for kernel = {{'log'}, {'cauchy'}, {'power', 'exponent', -0.5}, {'h0', 'wavenumber', [9 1e5]}, ...
                      {'h1_over_r', 'wavenumber', 50, 'offset', 0.01}}
            given = {0, 1, 'alpha', 0.3, 'k', 40, 'rtol', 1e-9, 'kernel', kernel{1}{:}};
            assert(filon(@(x) sqrt(x) / (2 + 1i * x), given{:}), ...
                   filon('1/(2+i*x)', given{:}, 'ends', [0.5 0]), -2e-9);
        end
        assert(filon('sin(x)^-0.5', 0, 'pi'), gamma(1/4)^2 / sqrt(2 * pi), -1e-12);
        fail("filon(@(x) 1 / x, 0, 1)", 'tolerance was not met');
        fail("filon(@(x) [x x], 0, 1)", 'must return one number');
        fail("filon(@(x) NaN, 0, 1)", 'NaN or infinite over a stretch');
        fail("filon(@exp, 0, 1, 'k', 1, 'phase', @(x) 1i)", 'phase must be real');
        fail("filon('x', 0, 1, 'phase', @sin)", 'beside a handle');
    """)


def test_a_named_daemon_is_used_though_the_gateway_is_built(built, guarded):
    run(built, guarded.url, """fail("filon('nodes', 'N', 1)", 'needs a token');""")
    run(built, "", f"""fail("filon('x', 0, 1, 'url', '{guarded.url}')", 'needs a token');""")


# A job that is left behind keeps its thread, whose stack alone is 8 MB.
FOOTPRINT = r"""footprint = @() str2double([regexp(fileread('/proc/self/status'), ...
    '(?:VmSize|Threads):\s*(\d+)', 'tokens'){:}]);"""


def test_an_error_in_a_handle_comes_out_as_itself_and_leaks_nothing(gateway):
    gateway(FOOTPRINT + """
        function y = fragile(x)
            if x < 1e-9 && x > 0, error('mine:own', 'no value at 100%%'); end
            y = sqrt(x);
        end
        for i = 1:300
            if i == 20, before = footprint(); end
            try
                filon(@(x) filon(@fragile, 0, 1), 0, 1);
                error('passed');
            catch problem
                assert({problem.identifier, problem.message}, {'mine:own', 'no value at 100%'});
                assert(any(strcmp({problem.stack.name}, 'fragile')));
            end
        end
        assert(footprint() - before <= [2000 0]);
    """)


@pytest.mark.parametrize("call", [
    "filon(@slow, 0, 1)",
    "filon('abs(sin(w*x))', 0, 1, 'parameters', struct('w', 1e6 + (1:1e5)))"])
def test_ctrl_c_ends_the_call_and_its_threads(built, call):
    """`catch` does not see an interrupt, but would see an error in its place."""
    script = FOOTPRINT + f"""
        function y = slow(x), pause(60); y = x; end
        filon(@exp, 0, 1);
        before = footprint();
        unwind_protect
            disp('started'); fflush(stdout);
            try, {call}; catch, end
            disp('not interrupted');
        unwind_protect_cleanup
            printf('%d threads, %g', (footprint() - before)(2), real(filon(@(x) x, 0, 2)));
        end_unwind_protect
    """
    with subprocess.Popen([*OCTAVE, "--path", built, "--eval", script], text=True, stdout=subprocess.PIPE,
                          env=os.environ | {"FILON_URL": ""}) as process:
        try:
            assert process.stdout.readline() == "started\n"
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(1)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[0].strip() == "0 threads, 2"
        finally:
            process.kill()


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


def test_the_manuals_examples(server, gateway):
    both, handles = re.findall(r"```matlab\n(.*?)```", (ROOT / "docs/clients.md").read_text(), re.DOTALL)
    assert "-6.283" in octave(server, both)
    assert "-6.283" in gateway("warning('error', 'filon:tolerance');" + both + handles)
