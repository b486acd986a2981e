function [out, second] = filon(what, varargin)
%FILON Integrals of f(x) K(x) |x - a|^p |x - b|^q exp(ikx).
%   I = FILON(f, a, b, ...) is short for FILON('integrate', f, 'a', a, 'b', b, ...).
%   [I, info] = FILON('integrate', f, 'alpha', 0, 'k', 1e5)
%       f is a formula such as 'cos(4*x)./(x.^2+x+1)', a function handle, or samples: one vector, or
%       a row for each item. Samples are values at the Chebyshev nodes that FILON('nodes', ...)
%       gives, NOT at evenly spaced points, unless 'x' says where they were taken.
%       info has error_estimate and, where a tolerance applies, status, evaluations and rigorous,
%       which is true where all of the estimate is a derived bound. The warning
%       filon:tolerance says if the tolerance was not met, and filon:request passes on the daemon's
%       warnings. K is log((x - alpha)^2) if only alpha is given; a formula, a handle or measured data
%       with neither alpha nor kernel have none.
%   I = FILON('exp(-c*x)', 0, Inf, 'parameters', struct('c', [1 2 4]))
%       A formula without N may have infinite ends.
%   I = FILON('x*y', 'over', 'x=0..1; y=0..x')
%       'over' names a formula's variables and limits in place of a and b, the outermost first. It may
%       also be {{'x', 0, 1}, {'y', 0, 'x'}}, or a path such as {'z', 1, 1i, -1}. In one real variable,
%       'principal', true takes the principal value at simple poles.
%   I = FILON(@(x) 1/sqrt(x), 0, 1, 'k', 1e6, 'phase', @(x) x^2)
%       Through the gateway, so may a handle. It may then be singular too, and have points, and a
%       phase g for exp(ik g(x)). A handle always gets one x at a time.
%   I = FILON('integrate', y, 'x', t, 'k', linspace(0, 50, 200))
%       Measured data: the exact integral of their spline. x is a strictly rising or falling vector,
%       whose range a and b default to, or 'uniform' for even steps from a to b. 'interpolation' is
%       'cubic' (not-a-knot, as in spline) or 'linear'.
%   I = FILON('integrate', 'spectrum.csv', 'columns', 'wl,k', 'k', 0:50)
%       The same for a text table or a .npy file. 'columns' chooses those for x and y, or for x, re
%       and im, by name or number: 'wl,k', {'wl', 'k'} or [1 3].
%   [w, x] = FILON('weights', 'N', 32, 'kernel', 'h0', 'wavenumber', 1e4, 'alpha', [0.3 2])
%       A row of weights for each item, and a row of nodes for each interval.
%   m = FILON('moments', 'N', 32, 'kernel', 'cauchy', 'alpha', 0.3, 'offset', [0 0.1])
%       A row of the integrals of T_0 .. T_N for each item.
%   x = FILON('nodes', 'N', 32, 'a', 0, 'b', '2*pi')
%
%   The options are the daemon's fields: alpha, k, a, b, offset, wavenumber and the members of the
%   struct parameters, each a scalar or a vector with an entry for each item; exponent, ends ([p q])
%   and points; N, kernel, order, rtol, atol and max_evaluations. A number in the first two groups may
%   be a formula, in a cell array if it is one of several.
%
%   The work is done in this process if the MEX gateway is built (make mex), unless 'url' or the
%   environment's FILON_URL names a daemon. With neither, it goes to http://127.0.0.1:8080. 'token'
%   defaults to FILON_TOKEN. The daemon's messages count items and samples from 0.
%
%   Requests go through the curl command, which gives the daemon's message when it refuses one.
%   No number passes through jsonencode or jsondecode, which lose digits in Octave.

if nargin < 1
    error('filon:usage', 'write filon(f, a, b), or see help filon');
end
[what, varargin] = in_full(what, varargin);
switch what
    case 'nodes'
        opt = options(varargin);
        check_companions([], opt);
        out = nodes(opt);
    case {'weights', 'moments'}
        opt = options(varargin);
        check_companions([], opt);
        flat = doubles(opt, what);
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
end
end

function [what, given] = in_full(what, given)
is_text = @(value) ischar(value) || isa(value, 'string');
if is_text(what) && any(strcmpi(what, {'integrate', 'weights', 'moments', 'nodes'}))
    what = lower(char(what));
    if strcmp(what, 'integrate') && (isempty(given) || (numel(given) > 1 && ~is_text(given{2})))
        error('filon:usage', 'write filon(f, a, b), or filon(''integrate'', f, ''a'', a, ''b'', b)');
    end
    return;
end
if ~mod(numel(given), 2) && any(strcmpi(given(1:2:end), 'over')) && is_text(given{1}) && ...
        any(strcmpi(given{1}, [option_names(), {'url', 'token'}]))
    [what, given] = deal('integrate', [{what}, given]);
    return;
end
% An end may be a formula in the parameters, such as 'a', so a name alone does not make an option.
has_ends = numel(given) >= 2 && ~mod(numel(given), 2) && ~isa(given{1}, 'function_handle');
if has_ends && is_text(given{1}) && any(strcmpi(given{1}, [option_names(), {'url', 'token'}]))
    at = find(strcmpi(given(3:2:end), 'parameters'), 1);
    has_ends = ~isempty(at) && isfield(given{2 * at + 2}, char(given{1}));
end
if ~has_ends
    error('filon:usage', ['write filon(f, a, b, ...), or filon(''integrate'', y, ''x'', t, ...) for data; ' ...
                          'the other commands are weights, moments and nodes']);
elseif (isnumeric(what) || islogical(what)) && ~any(strcmpi(given(3:2:end), 'x'))
    error('filon:usage', ['add ''x'', ''uniform'' or ''x'', t to say where the samples lie; for values at ' ...
                          'Chebyshev nodes, which are not evenly spaced, write filon(''integrate'', y, ...)']);
elseif any(strcmpi(given(3:2:end), 'a') | strcmpi(given(3:2:end), 'b'))
    error('filon:usage', 'the ends are given twice');
end
[what, given] = deal('integrate', [{what, 'a', given{1}, 'b'}, given(2:end)]);
end

function yes = has_gateway()
persistent built
if isempty(built) || ~built
    built = exist(fullfile(fileparts(mfilename('fullpath')), 'private', ['filon_gateway.' mexext()]), 'file');
end
yes = built > 0;
end

function names = option_names()
names = [per_item(), {'N', 'kernel', 'exponent', 'ends', 'parameters', 'order', 'rtol', 'atol', ...
                      'max_evaluations', 'points', 'phase', 'x', 'interpolation', 'columns', ...
                      'over', 'principal'}];
end

function opt = options(pairs)
if mod(numel(pairs), 2)
    error('filon:usage', 'options come in pairs of a name and a value');
end
opt = struct('url', getenv('FILON_URL'), 'token', getenv('FILON_TOKEN'), 'fields', struct());
known = option_names();
for i = 1:2:numel(pairs)
    name = regexprep(lower(char(pairs{i})), '^n$', 'N');
    value = pairs{i + 1};
    if any(strcmp(name, {'url', 'token'}))
        opt.(name) = char(value);
    elseif ~any(strcmp(name, known))
        error('filon:usage', 'unknown option %s; the options are %s', name, strjoin(known, ', '));
    elseif isempty(value) && ~any(strcmp(name, {'alpha', 'k', 'a', 'b', 'x'}))
        continue;
    elseif strcmp(name, 'N') && ~isnumeric(value)
        opt.fields.N = str2double(value);
    elseif strcmp(name, 'parameters')
        opt.fields.parameters = parameters_from(value);
    elseif any(strcmp(name, {'kernel', 'order', 'interpolation', 'x'})) && ischar(plain(name, value))
        opt.fields.(name) = lower(strtrim(plain(name, value)));
    elseif strcmp(name, 'columns')
        opt.fields.columns = columns_from(plain(name, value));
    elseif strcmp(name, 'over')
        opt.fields.over = over_from(value);
    elseif strcmp(name, 'principal')
        if ~isequal(value, true) && ~isequal(value, false)
            error('filon:usage', 'principal must be true or false');
        elseif value
            opt.fields.principal = 1;
        end
    elseif strcmp(name, 'phase')
        opt.fields.phase = value;
    else
        opt.fields.(name) = plain(name, value);
    end
end
opt.in_process = isempty(opt.url) && has_gateway();
if isempty(opt.url)
    opt.url = 'http://127.0.0.1:8080';
end
end

function names = per_item()
names = {'alpha', 'k', 'a', 'b', 'offset', 'wavenumber'};
end

function value = plain(name, value)
% A row of doubles, a text, or a row of cells that hold them.
if isa(value, 'string')
    value = cellstr(value);
end
if iscell(value)
    value = cellfun(@(entry) plain(name, entry), value(:).', 'UniformOutput', false);
    if isscalar(value)
        value = value{1};
    end
elseif isa(value, 'function_handle') || isstruct(value)
    error('filon:usage', '%s must be a number or text, but is a %s', name, class(value));
elseif ~isnumeric(value) && ~islogical(value)
    value = char(value);
elseif isreal(value)
    value = full(double(value(:).'));
else
    error('filon:usage', '%s must be real', name);
end
end

function parameters = parameters_from(given)
if ~isstruct(given) || ~isscalar(given)
    error('filon:usage', 'parameters must be one struct, as in struct(''c'', 2.5, ''w'', {{1, ''pi''}})');
end
parameters = struct();
for name = fieldnames(given).'
    parameters.(name{1}) = plain(name{1}, given.(name{1}));
end
end

function text = columns_from(given)
if iscell(given)
    for i = find(cellfun(@ischar, given))
        given{i} = ['"' given{i} '"'];
    end
    text = strjoin(cellfun(@columns_from, given, 'UniformOutput', false), ',');
elseif ischar(given)
    text = given;
else
    text = regexprep(sprintf('%.17g,', given), ',$', '');
end
end

function text = over_from(given)
if ischar(given) || isa(given, 'string')
    text = char(given);
elseif ~iscell(given) || (~iscell(given{1}) && (numel(given) < 3 || isnumeric(given{1})))
    error('filon:usage', 'over must be text such as ''x=0..1; y=0..x'', or cells such as {''x'', 0, 1}');
elseif iscell(given{1})
    text = strjoin(cellfun(@over_from, given(:).', 'UniformOutput', false), '; ');
else
    limits = cellfun(@limit_from, given(2:end), 'UniformOutput', false);
    text = [char(given{1}) ' = ' strjoin(limits(:).', ' .. ')];
end
end

function text = limit_from(given)
if ischar(given) || isa(given, 'string')
    text = char(given);
elseif ~isnumeric(given) || ~isscalar(given) || isnan(given)
    error('filon:usage', 'a limit in over is one number or formula; to sweep over it, name a parameter there');
elseif isreal(given)
    text = sprintf('%.17g', given);
else
    text = sprintf('%.17g%+.17g*1i', real(given), imag(given));
end
end

function yes = names_file(f, opt)
% A formula has a point before a last word only as in np.pi, and no file is likely to be named so.
yes = (ischar(f) || isa(f, 'string')) && ...
      (isfield(opt.fields, 'columns') || (~isempty(regexp(f, '\.[a-zA-Z]\w*$', 'once')) && isfile(f)));
end

function bytes = read_file(name)
[file, cause] = fopen(name, 'r');
if file < 0
    error('filon:usage', 'cannot read the file %s: %s', name, cause);
end
bytes = fread(file, Inf, 'uint8=>uint8').';
fclose(file);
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
names = {'N', 'a', 'b', 'order'};
if ~isnumeric(field_or(opt, 'a', 0)) || ~isnumeric(field_or(opt, 'b', 0))
    names{end + 1} = 'parameters';
end
flat = doubles(keeping(opt, names), 'nodes');
x = reshape(flat, opt.fields.N + 1, []).';
end

function check_companions(f, opt)
% x and interpolation go with samples, and phase with a handle.
has_file = isfield(opt.fields, 'file');
has_samples = has_file || ((isnumeric(f) || islogical(f)) && ~isempty(f));
is_formula = (ischar(f) || isa(f, 'string')) && ~isfield(opt.fields, 'N');
if any(isfield(opt.fields, {'over', 'principal'})) && ~is_formula
    error('filon:usage', 'over and principal need f as a formula, without N');
elseif isfield(opt.fields, 'over') && any(isfield(opt.fields, {'a', 'b', 'points'}))
    error('filon:usage', 'over takes the place of a, b and points; give those as limits there');
elseif isfield(opt.fields, 'columns') && ~has_file
    error('filon:usage', 'columns is for the name of a file; of a matrix T, pass T(:, 2) and ''x'', T(:, 1)');
elseif isfield(opt.fields, 'x') && ~has_samples
    error('filon:usage', 'x says where samples were taken, and has no effect without them');
elseif isfield(opt.fields, 'x') && ~isequal(opt.fields.x, 'uniform') && ...
        ~(isnumeric(opt.fields.x) && numel(opt.fields.x) > 1)
    error('filon:usage', 'x must be ''uniform'', or a vector with an entry for each sample');
elseif isfield(opt.fields, 'interpolation') && ~isfield(opt.fields, 'x') && ~has_file
    error('filon:usage', 'interpolation applies only to samples with x');
elseif ~isfield(opt.fields, 'phase')
    return;
elseif ~isa(f, 'function_handle') || ~isa(opt.fields.phase, 'function_handle') || isfield(opt.fields, 'N')
    error('filon:usage', 'phase is a handle beside a handle f, without N; a formula can hold its own');
elseif ~opt.in_process
    error('filon:usage', 'phase needs %s; or write the integrand as a formula', the_gateway());
end
end

function words = the_gateway()
words = 'the MEX gateway (make mex), with no daemon named';
end

function [value, info] = integrate(f, opt)
if names_file(f, opt)
    [opt.fields.file, f] = deal(read_file(char(f)), []);
end
check_companions(f, opt);
if (isa(f, 'function_handle') || isfield(opt.fields, 'x')) && ~any(isfield(opt.fields, {'alpha', 'kernel'}))
    opt.fields.kernel = 'none';
end
if isnumeric(f) || islogical(f)
    if isvector(f)
        f = f(:).';
    end
    if ~isfield(opt.fields, 'file')
        opt.fields.samples = full(double(f));
    end
    flat = doubles(opt, 'integrate');
    count = numel(flat) / 3;
    value = complex(flat(1:2:2 * count), flat(2:2:2 * count));
    info = struct('error_estimate', flat(2 * count + 1:end));
elseif opt.in_process && ~isa(f, 'function_handle')
    [value, info] = in_process('integrate', opt.fields, char(f));
elseif ~isa(f, 'function_handle')
    opt.fields.f = char(f);
    text = char(post(opt, 'integrate', 'application/json').');
    value = complex(sscanf(list_in(text, 're'), '%f,'), sscanf(list_in(text, 'im'), '%f,'));
    info = struct('error_estimate', sscanf(list_in(text, 'error_estimates'), '%f,'));
    if ~isfield(opt.fields, 'N')
        info.status = regexp(list_in(text, 'statuses'), '\w+', 'match').';
        info.evaluations = sum(sscanf(list_in(text, 'evaluations'), '%f,'));
        info.rigorous = false(size(value));
        info.rigorous(strcmp(regexp(list_in(text, 'rigorous'), '\w+', 'match'), 'true')) = true;
    end
    for remark = regexp(list_in(text, 'warnings'), '"([^"]*)"', 'tokens')
        warning('filon:request', '%s', remark{1}{1});
    end
elseif isfield(opt.fields, 'N')
    [value, info] = integrate(sample(f, nodes(opt)), opt);
elseif opt.in_process
    [value, info] = in_process('integrate', opt.fields, f);
else
    [value, info] = refine(f, opt);
end
end

function y = sample(f, x)
% A handle written for scalars could take * or / on a matrix for matrix algebra, in silence.
y = arrayfun(f, x);
bad = find(~isfinite(y), 1);
if bad
    error('filon:singular', ['f is %s at x = %.17g; to integrate a singular f, leave N out, and ' ...
                             'pass it as a formula or use %s'], num2str(y(bad)), x(bad), the_gateway());
end
end

function [value, info] = refine(f, opt)
% Doubles N on nested nodes, until the tolerance is met and the series matches f off the grid too.
if isfield(opt.fields, 'points')
    error('filon:usage', 'points needs f as a formula, or %s; or pass the pieces as vectors a and b', ...
          the_gateway());
end
ends = {field_or(opt, 'a', 0), field_or(opt, 'b', 0)};
if any(cellfun(@(value) isnumeric(value) && any(isinf(value)), ends))
    error('filon:refused', 'an infinite end needs f as a formula, or %s', the_gateway());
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
if ~isnumeric(alpha) % the daemon works a formula out, as the end of an interval
    ends = opt;
    [ends.fields.a, ends.fields.b] = deal(alpha);
    alpha = nodes(ends);
end
[at_checks, angles, reach] = witnesses(f, x(:, end), x(:, 1), alpha(1));
[value, info] = integrate(y, opt);
while true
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
    try
        [value, info] = integrate(y, opt);
    catch problem % some kernels stop at a lower degree
        if strncmp(problem.message, 'the degree is', 13)
            break;
        end
        rethrow(problem);
    end
end
info = struct('error_estimate', estimate, 'status', {status}, ...
              'evaluations', numel(y) + numel(at_checks), 'rigorous', false(size(value)));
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
list = '';
for start = strfind(text, ['"' name '":['])
    rest = text(start + numel(name) + 4:end);
    list = rest(1:find(rest == ']', 1) - 1);
end
end

function text = to_json(value)
if isstruct(value)
    names = fieldnames(value).';
    members = cellfun(@(name) ['"' name '":' to_json(value.(name))], names, 'UniformOutput', false);
    text = ['{' strjoin(members, ',') '}'];
elseif ischar(value)
    text = ['"' regexprep(strrep(strrep(value, '\', '\\'), '"', '\"'), '\s', ' ') '"'];
elseif iscell(value)
    text = ['[' strjoin(cellfun(@to_json, value, 'UniformOutput', false), ',') ']'];
elseif ~isreal(value)
    text = to_json(struct('re', real(value), 'im', imag(value)));
elseif size(value, 1) > 1
    text = to_json(num2cell(value, 2).');
else
    text = sprintf('%.17g,', value);
    text = ['[' text(1:end - 1) ']'];
end
end

function text = to_query(value)
if iscell(value)
    text = strjoin(cellfun(@to_query, value, 'UniformOutput', false), ',');
elseif ischar(value)
    text = sprintf('%%%02X', unicode2native(value, 'UTF-8'));
else
    text = strrep(sprintf('%.17g,', value), '+', '');
    text = text(1:end - 1);
end
end

function [query, numbers] = to_binary(fields)
% The lists and then the samples as doubles, and the rest as a query. The query is empty if JSON must
% do instead: for what the URL cannot hold, and for a mistake, which the daemon can then explain.
[query, numbers] = deal('', []);
[samples, x] = deal([]);
has_file = isfield(fields, 'file');
if has_file
    fields = rmfield(fields, 'file');
elseif isfield(fields, 'x') && isnumeric(fields.x)
    [x, fields] = deal(fields.x(:).', rmfield(fields, 'x'));
    if ~isfield(fields, 'samples') || numel(x) ~= size(fields.samples, 2) || numel(x) > 2^20 + 1
        return;
    end
end
if isfield(fields, 'samples')
    samples = fields.samples.';
    if size(samples, 1) < 2 || (isfield(fields, 'N') && ~isequal(fields.N, size(samples, 1) - 1))
        return;
    end
    fields = rmfield(fields, 'samples');
    [fields.N, fields.dtype] = deal(size(samples, 1) - 1, 'float64');
    if ~isreal(samples)
        fields.dtype = 'complex128';
        samples = [real(samples(:)), imag(samples(:))].';
    end
end
[names, values] = deal(fieldnames(fields), struct2cell(fields));
listable = ismember(names, per_item());
if isfield(fields, 'parameters')
    others = ~strcmp(names, 'parameters');
    names = [names(others); strcat('parameters.', fieldnames(fields.parameters))];
    values = [values(others); struct2cell(fields.parameters)];
    listable = [listable(others); true(numel(names) - sum(others), 1)];
end
counts = cellfun(@numel, values);
listed = listable & cellfun(@isnumeric, values) & counts > 1;
if any(counts == 0) || numel(unique(counts(listed))) > 1 || (~any(listed) && isempty(samples) && ~has_file)
    return;
end
numbers = [values{listed}, x, samples(:).'];
pairs = strcat(names(~listed), '=', cellfun(@to_query, values(~listed), 'UniformOutput', false));
if any(listed)
    pairs{end + 1} = sprintf('count=%d', max(counts(listed)));
end
lists = [names(listed).', repmat({'x'}, 1, ~isempty(x))];
if ~isempty(lists)
    pairs{end + 1} = ['lists=' strjoin(lists, ',')];
end
if sum(cellfun(@numel, pairs) + 64) < 16000 % half of the daemon's limit, which counts 64 for a field
    query = ['?' strjoin(pairs(:).', '&')];
end
end

function flat = doubles(opt, route)
if opt.in_process
    flat = in_process(route, opt.fields);
else
    flat = typecast(post(opt, route, 'application/octet-stream'), 'double');
end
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
[query, numbers] = to_binary(opt.fields);
if isfield(opt.fields, 'file')
    if isempty(query)
        error('filon:usage', 'beside a file, lists must have one length, and the other options fit in a URL');
    end
    [body, type] = deal([typecast(numbers(:).', 'uint8'), opt.fields.file], 'application/octet-stream');
    if isempty(numbers) % so that a faulty table cannot pass for doubles
        type = 'text/plain';
    end
elseif isempty(query)
    [body, type] = deal(to_json(opt.fields), 'application/json');
else
    [body, type] = deal(typecast(numbers, 'uint8'), 'application/octet-stream');
end
settings = {'url', [regexprep(opt.url, '/$', '') '/v1/batch/' route query]; ...
            'header', ['Content-Type: ' type]; ...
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
write_file([folder '/request'], body);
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
