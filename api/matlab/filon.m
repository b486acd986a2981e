function [out, second] = filon(what, varargin)
%FILON Integrals of f(x) log((x - alpha)^2) exp(ikx), from a running filond.
%   [I, info] = FILON('integrate', f, 'alpha', 0, 'k', 1e5)
%       f is a formula such as 'cos(4*x)./(x.^2+x+1)', a function handle, or samples at the nodes:
%       one vector, or a row for each item. info has error_estimate and, where a tolerance applies,
%       status and evaluations. The warning filon:tolerance says if the tolerance was not met.
%   [w, x] = FILON('weights', 'N', 32, 'alpha', 0.3, 'k', [10 100])
%       A row of weights for each item, and a row of nodes for each interval.
%   x = FILON('nodes', 'N', 32, 'a', 0, 'b', 2)
%
%   The options are the daemon's fields: alpha, k, a and b, each a scalar or a vector with an entry
%   for each item; N, kernel, order, rtol, atol, max_evaluations and points. 'url' and 'token'
%   default to the environment's FILON_URL (http://127.0.0.1:8080) and FILON_TOKEN.
%
%   The daemon's messages count items and samples from 0.
%
%   Requests go through the curl command, which gives the daemon's message when it refuses one.
%   No number passes through jsonencode or jsondecode, which lose digits in Octave.

switch lower(what)
    case 'nodes'
        out = nodes(options(varargin));
    case 'weights'
        opt = options(varargin);
        flat = doubles(opt, 'weights');
        out = reshape(complex(flat(1:2:end), flat(2:2:end)), opt.fields.N + 1, []).';
        if nargout > 1
            second = nodes(opt);
        end
    case 'integrate'
        [out, second] = integrate(varargin{1}, options(varargin(2:end)));
        if isfield(second, 'status') && ~all(strcmp(second.status, 'converged'))
            warning('filon:tolerance', 'the tolerance was not met; the error may be %.1e', ...
                    max(second.error_estimate));
        end
    otherwise
        error('filon:usage', 'the first argument must be integrate, weights or nodes');
end
end

function opt = options(pairs)
if mod(numel(pairs), 2)
    error('filon:usage', 'options come in pairs of a name and a value');
end
opt = struct('url', getenv('FILON_URL'), 'token', getenv('FILON_TOKEN'), 'fields', struct());
if isempty(opt.url)
    opt.url = 'http://127.0.0.1:8080';
end
known = {'alpha', 'k', 'a', 'b', 'N', 'kernel', 'order', 'rtol', 'atol', 'max_evaluations', 'points'};
for i = 1:2:numel(pairs)
    name = regexprep(lower(char(pairs{i})), '^n$', 'N');
    value = pairs{i + 1};
    if any(strcmp(name, {'url', 'token'}))
        opt.(name) = char(value);
    elseif ~any(strcmp(name, known))
        error('filon:usage', 'unknown option %s; the options are %s', name, strjoin(known, ', '));
    elseif isempty(value) && ~any(strcmp(name, {'alpha', 'k', 'a', 'b'}))
        continue;
    elseif strcmp(name, 'N') && ~isnumeric(value)
        opt.fields.N = str2double(value);
    elseif isnumeric(value) && ~isreal(value)
        error('filon:usage', '%s must be real', name);
    elseif isnumeric(value)
        opt.fields.(name) = double(value(:).');
    else
        opt.fields.(name) = char(value);
    end
end
end

function opt = keeping(opt, names)
opt.fields = rmfield(opt.fields, setdiff(fieldnames(opt.fields), names));
end

function value = field_or(opt, name, fallback)
value = fallback;
if isfield(opt.fields, name)
    value = opt.fields.(name);
end
end

function x = nodes(opt)
flat = doubles(keeping(opt, {'N', 'a', 'b', 'order'}), 'nodes');
x = reshape(flat, opt.fields.N + 1, []).';
end

function [value, info] = integrate(f, opt)
if isnumeric(f) || islogical(f)
    if isvector(f)
        f = f(:).';
    end
    opt.fields.samples = struct('re', real(double(f)), 'im', imag(double(f)));
    flat = doubles(opt, 'integrate');
    count = numel(flat) / 3;
    value = complex(flat(1:2:2 * count), flat(2:2:2 * count));
    info = struct('error_estimate', flat(2 * count + 1:end));
elseif ~isa(f, 'function_handle')
    opt.fields.f = char(f);
    text = char(post(opt, 'integrate', 'application/json').');
    value = complex(sscanf(list_in(text, 're'), '%f,'), sscanf(list_in(text, 'im'), '%f,'));
    info = struct('error_estimate', sscanf(list_in(text, 'error_estimates'), '%f,'));
    if ~isfield(opt.fields, 'N')
        info.status = regexp(list_in(text, 'statuses'), '\w+', 'match').';
        info.evaluations = sum(sscanf(list_in(text, 'evaluations'), '%f,'));
    end
elseif isfield(opt.fields, 'N')
    [value, info] = integrate(sample(f, nodes(opt)), opt);
else
    [value, info] = refine(f, opt);
end
end

function y = sample(f, x)
% A handle written for scalars could take * or / on a matrix for matrix algebra, in silence.
y = arrayfun(f, x);
bad = find(~isfinite(y), 1);
if bad
    error('filon:singular', 'f is %s at x = %.17g; to integrate a singular f, pass it as a formula', ...
          num2str(y(bad)), x(bad));
end
end

function [value, info] = refine(f, opt)
% Doubles N on nested nodes, until the tolerance is met and the series matches f off the grid too.
if isfield(opt.fields, 'points')
    error('filon:usage', 'points needs f as a formula; or pass the pieces as vectors a and b');
end
rtol = field_or(opt, 'rtol', 1e-12);
atol = field_or(opt, 'atol', 0);
most = min(field_or(opt, 'max_evaluations', 1e5), 2^20 + 36);
opt = keeping(opt, setdiff(fieldnames(opt.fields), {'rtol', 'atol', 'max_evaluations', 'order'}));
N = 32;
opt.fields.N = N;
x = nodes(opt);
y = sample(f, x);
alpha = field_or(opt, 'alpha', 0);
[at_checks, angles, reach] = witnesses(f, x(:, end), x(:, 1), alpha(1));
while true
    [value, info] = integrate(y, opt);
    series = fft([y, y(:, N:-1:2)], [], 2) / N;
    series = [series(:, 1) / 2, series(:, 2:N), series(:, N + 1) / 2];
    miss = 0;
    for j = 1:size(angles, 2) % max passes over a NaN
        miss = max(miss, abs(sum(series .* cos(angles(:, j) * (0:N)), 2) - at_checks(:, j)));
    end
    top = abs(series(:, 3 * N / 4 + 2:end));
    noise = eps * (sum(abs(series), 2) + reach .* (abs(series) * (0:N).')); % of f, and of the nodes
    matches = miss <= 4 * sum(top, 2) + 32 * noise & true(size(value));
    estimate = 4 * info.error_estimate;
    estimate(~matches) = Inf;
    status = repmat({'not_converged'}, size(value));
    status(matches & mean(top, 2) <= noise / sqrt(N)) = {'roundoff_limited'};
    status(estimate <= max(atol, rtol * max(abs(value) - estimate, 0))) = {'converged'};
    unsure = any(strcmp(status, 'not_converged')) || (N < 1024 && ~any(y(:)));
    if ~unsure || 2 * N + 1 + size(at_checks, 2) > most
        break;
    end
    N = 2 * N;
    opt.fields.N = N;
    x = nodes(opt);
    y(:, 1:2:N + 1) = y;
    y(:, 2:2:N) = sample(f, x(:, 2:2:N));
end
info = struct('error_estimate', estimate, 'status', {status}, ...
              'evaluations', numel(y) + numel(at_checks));
end

function [y, angles, reach] = witnesses(f, a, b, alpha)
% Three points on no grid catch aliasing. The rest catch narrow features at an end, at 0 or at alpha.
near = 16 .^ -(0:9) / 3001;
around = [0, 1e-2, -1e-3, 1e-4, -1e-5, 1e-6] / 1.7;
width = b - a + (a == b);
x = [a + width * [0.1796182231, 0.5732917457, 0.8837110293, near, 1 - near], ...
     width * around, alpha + width * around];
x = min(max(x, min(a, b)), max(a, b));
y = arrayfun(f, x);
angles = acos(min(max(((x - a) - (b - x)) ./ width, -1), 1));
reach = 2 * max(abs(a), abs(b)) ./ abs(width);
end

function list = list_in(text, name)
rest = text(strfind(text, ['"' name '":[']) + numel(name) + 4:end);
list = rest(1:find(rest == ']', 1) - 1);
end

function text = to_json(value)
if isstruct(value)
    names = fieldnames(value).';
    members = cellfun(@(name) ['"' name '":' to_json(value.(name))], names, 'UniformOutput', false);
    text = ['{' strjoin(members, ',') '}'];
elseif ischar(value)
    text = ['"' regexprep(strrep(strrep(value, '\', '\\'), '"', '\"'), '\s', ' ') '"'];
elseif size(value, 1) > 1
    text = ['[' strjoin(cellfun(@to_json, num2cell(value, 2).', 'UniformOutput', false), ',') ']'];
else
    text = sprintf('%.17g,', value);
    text = ['[' text(1:end - 1) ']'];
end
end

function flat = doubles(opt, route)
flat = typecast(post(opt, route, 'application/octet-stream'), 'double');
flat = flat(:);
end

function write_file(name, text)
file = fopen(name, 'w');
fwrite(file, text);
fclose(file);
end

function remove_folder(folder)
delete(fullfile(folder, '*'));
rmdir(folder);
end

function yes = is_local(url)
host = regexprep(lower(url), '^(\w+://)?([^/]*@)?|(:\d*)?(/.*)?$', '');
yes = ~isempty(regexp(host, '^((.*\.)?localhost\.?|127(\.\d+)+|0\.0\.0\.0|\[[0:]*1?\])$', 'once'));
end

function data = post(opt, route, accept)
% The URL and the token go in a private file, where no shell reads them and no other user sees them.
folder = strrep(tempname(), '\', '/');
mkdir(folder);
cleanup = onCleanup(@() remove_folder(folder));
command = 'curl';
if isunix
    [~, ~] = system(['chmod 700 "' folder '"']);
    command = 'env -u LD_LIBRARY_PATH curl'; % MATLAB's own libraries would break it
end
settings = {'url', [regexprep(opt.url, '/$', '') '/v1/batch/' route]; ...
            'header', ['Accept: ' accept]; ...
            'data-binary', ['@' folder '/request']; ...
            'output', [folder '/reply']; ...
            'write-out', '%{http_code}'; ...
            'retry', '8'};
if is_local(opt.url) % or else curl would hand the request, token and all, to $http_proxy
    settings(end + 1, :) = {'noproxy', '*'};
end
if ~isempty(opt.token)
    settings(end + 1, :) = {'header', ['Authorization: Bearer ' strtrim(opt.token)]};
end
settings = [settings(:, 1), cellfun(@to_json, settings(:, 2), 'UniformOutput', false)].';
write_file([folder '/settings'], sprintf('%s = %s\n', settings{:}));
write_file([folder '/request'], to_json(opt.fields));
% MATLAB runs this in the login shell, and the shells do not agree on how to redirect.
[failed, output] = system([command ' -q -sSg --stderr - -K "' folder '/settings"']);
if failed
    error('filon:connection', 'no reply from filond at %s: %s', opt.url, strtrim(output));
end

file = fopen([folder '/reply'], 'r');
data = fread(file, Inf, 'uint8=>uint8');
fclose(file);
status = output(end - 2:end);
if ~strcmp(status, '200')
    try
        problem = jsondecode(char(data.'));
        detail = problem.detail;
    catch % a proxy's page
        detail = char(data.');
    end
    error('filon:refused', '%s (HTTP %s)', detail, status);
end
end
