function [out, info] = in_process(route, fields, f)
%IN_PROCESS The daemon's batch routes, through the MEX gateway to libfilon.
%   flat = IN_PROCESS(route, fields) gives the doubles of the daemon's binary reply.
%   [value, info] = IN_PROCESS('integrate', fields, f) is for a handle without N, or a formula.

if nargin < 3
    f = [];
end
if isfield(fields, 'file')
    fields = with_table(fields);
end
r = resolve(checked(route, fields, f));
if isempty(f) && ~ischar(f)
    out = table_for(route, r);
elseif isfield(r, 'N')
    [out, info] = with_one_rule(f, r);
else
    [out, info] = to_tolerance(f, r);
end
end

function refuse(varargin)
error('filon:refused', varargin{:});
end

% ---- Fields

function r = checked(route, r, f)
has_f = ischar(f) || ~isempty(f);
adaptive = has_f && ~isfield(r, 'N');
if ~isfield(r, 'kernel')
    r.kernel = 'log';
    if strcmp(route, 'nodes') || ((has_f || isfield(r, 'x')) && ~isfield(r, 'alpha'))
        r.kernel = 'none';
    end
end
if ~adaptive
    for default = {'rtol', 'atol', 'max_evaluations', 'points'; 1e-12, 0, 1e5, []}
        if isfield(r, default{1}) && ~isequal(r.(default{1}), default{2})
            refuse('%s applies only to a formula or a handle without N', default{1});
        end
    end
    if ~any(isfield(r, {'N', 'samples'}))
        refuse('N is required: the degree of the rule, which has N + 1 nodes');
    end
end
if isfield(r, 'order') && strcmp(route, 'moments')
    refuse('order has no effect on moments');
elseif isfield(r, 'order') && ~(ischar(r.order) && any(strcmp(r.order, {'ascending', 'descending'})))
    refuse('order must be ''descending'' or ''ascending''');
end
if isfield(r, 'x')
    r = with_data(r);
end
r.ascending = isfield(r, 'order') && strcmp(r.order, 'ascending');
r.has_formula = ischar(f);
end

function r = with_table(r)
request = struct('kernel', 'none', 'file', r.file);
if isfield(r, 'columns')
    request.columns = [unicode2native(r.columns, 'UTF-8'), uint8(0)];
end
flat = filon_gateway('table', request);
[count, rows, parts, points, is_text] = deal(flat(1), flat(2), flat(3), flat(4), flat(5));
values = flat(5 + points + (1:parts * count * rows));
if parts == 2
    values = complex(values(1:2:end), values(2:2:end));
end
r = rmfield(r, 'file');
r.samples = reshape(values, count, rows).';
if points > 0 && isfield(r, 'x')
    refuse('x is given twice: as an option, and as a column of the file');
elseif points > 0
    r.x = flat(5 + (1:points)).';
elseif is_text && ~any(isfield(r, {'x', 'N'}))
    refuse('the file has no column for x; give x, such as ''uniform'', or N for values at Chebyshev nodes');
elseif ~isfield(r, 'x') && (isfield(r, 'interpolation') || (rows > count && count <= 3 && ~isfield(r, 'N')))
    refuse('the file has %d rows of %d samples, and no x; give x, or choose x and y with columns', rows, count);
end
end

function r = with_data(r)
r.is_linear = double(isfield(r, 'interpolation') && isequal(r.interpolation, 'linear'));
if isfield(r, 'order')
    refuse('order has no effect beside x, which itself says where each sample lies');
elseif isfield(r, 'interpolation') && ~r.is_linear && ~isequal(r.interpolation, 'cubic')
    refuse('interpolation must be ''cubic'' or ''linear''');
elseif ischar(r.x)
    r.x = [];
    return;
elseif numel(r.x) ~= size(r.samples, 2)
    refuse('x has %d points, but there are %d samples in a row', numel(r.x), size(r.samples, 2));
end
if ~isfield(r, 'a')
    r.a = min(r.x);
end
if ~isfield(r, 'b')
    r.b = max(r.x);
end
end

function r = resolve(r)
% Counts the items, and works out the formulas that stand for numbers.
names = {'alpha', 'k', 'a', 'b', 'offset', 'wavenumber', ...
         'exponent', 'ends', 'points', 'rtol', 'atol', 'max_evaluations'};
if ~isfield(r, 'parameters')
    r.parameters = struct();
end
given = find(isfield(r, names));
r.count = count_items(r, names(given(given <= 6)));
written = r.parameters;
labels = fieldnames(written).';
written = with_variables(written, r);
for name = labels
    if iscell(written.(name{1}))
        r.parameters.(name{1}) = numbers(name{1}, written.(name{1}), written, r.count, true);
    end
end
resolved = with_variables(r.parameters, r);
uses_parameters = r.has_formula || isempty(labels);
for i = given
    if ~isnumeric(r.(names{i}))
        uses_parameters = true;
        [r.(names{i}), rest] = numbers(names{i}, r.(names{i}), resolved, r.count, i <= 6);
        if r.has_formula && any(strcmp(names{i}, {'a', 'b'}))
            r.([names{i} '_rest']) = rest + zeros(1, r.count);
        end
    end
end
if ~uses_parameters
    refuse('parameters have no effect, since no option holds a formula');
end
if isfield(r, 'max_evaluations')
    if ~all(r.max_evaluations >= 10)
        refuse('max_evaluations must be at least 10');
    end
    has_several = isfield(r, 'over') && numel(variables_of(r.over)) > 1;
    r.max_evaluations = min(r.max_evaluations, 1e7 * 1e5 ^ has_several); % the daemon's limit
end
if r.count > 1 || isfield(r, 'over')
    r.threads = processors();
end
end

function names = variables_of(over)
names = regexp([';' over], ';\s*([a-zA-Z]\w*)\s*=', 'tokens');
names = [{}, names{:}];
end

function parameters = with_variables(parameters, r)
% Beside over, parameters may use its variables. For a number, those stand for one of our own.
if isfield(r, 'over')
    for name = setdiff(variables_of(r.over), fieldnames(parameters).')
        parameters.(name{1}) = '_variable';
    end
    parameters.filon_has_over = 1;
end
end

function count = processors()
if exist('OCTAVE_VERSION', 'builtin')
    count = nproc();
else
    count = maxNumCompThreads();
end
end

function count = count_items(r, names)
lists = [cellfun(@(name) r.(name), names, 'UniformOutput', false), struct2cell(r.parameters).'];
counts = cellfun('prodofsize', lists);
counts(cellfun('isclass', lists, 'char')) = 1;
if isfield(r, 'samples')
    counts(end + 1) = size(r.samples, 1);
end
count = max([1, counts]);
odd = find(counts ~= 1 & counts ~= count, 1);
if odd
    names = [names, fieldnames(r.parameters).', {'samples'}];
    refuse('%s is for %d items; give it one entry, or one for each of the %d', ...
           names{odd}, counts(odd), count);
end
end

function [value, rest] = numbers(name, given, parameters, count, per_item)
if iscell(given)
    [value, rest] = deal(zeros(size(given)));
    for i = 1:numel(given)
        if ~ischar(given{i}) && ~(isnumeric(given{i}) && isscalar(given{i}))
            refuse('%s{%d} must be one number or one formula', name, i);
        elseif per_item
            [value(i), rest(i)] = numbers(name, given{i}, of_item(parameters, i), 1, false);
        else
            [value(i), rest(i)] = numbers(name, given{i}, parameters, count, false);
        end
    end
elseif ~ischar(given)
    [value, rest] = deal(given, 0);
elseif ~isempty(regexpi(given, '^\s*[-+]?(inf|infinity|oo)\s*$', 'once'))
    [value, rest] = deal(Inf * (1 - 2 * any(given == '-')), 0);
else
    request = struct('kernel', 'none', 'f', given, 'parameters', parameters, 'count', count);
    if isfield(parameters, 'filon_has_over')
        request.over = '_variable=0..1';
    end
    try
        columns = filon_gateway('number', request);
    catch problem
        refuse('%s is ''%s'': %s', name, given, regexprep(problem.message, '^filon_gateway: ', ''));
    end
    [value, rest] = deal(columns(1, 1:columns(3)), columns(2, 1:columns(3)));
    if ~all(isfinite(value))
        refuse('%s is ''%s'', which is not finite; for an infinite end, write Inf', name, given);
    elseif ~per_item && ~isscalar(value)
        refuse('%s is one for all items, but ''%s'' depends on a parameter that is a list', name, given);
    end
end
end

function parameters = of_item(parameters, item)
for name = fieldnames(parameters).'
    list = parameters.(name{1});
    if iscell(list)
        parameters.(name{1}) = list{item};
    elseif ~ischar(list) && ~isscalar(list)
        parameters.(name{1}) = list(item);
    end
end
end

% ---- Rules

function pairs = interleaved(z)
pairs = [real(z(:)), imag(z(:))].';
end

function flat = table_for(route, r)
if isfield(r, 'samples')
    samples = r.samples.';
    if isfield(r, 'N') && ~isequal(r.N, size(samples, 1) - 1)
        refuse('N = %g needs %g samples, but there are %d; leave N out to take it from them', ...
               r.N, r.N + 1, size(samples, 1));
    elseif size(samples, 1) < 2
        refuse('samples must have at least 2 values in a row');
    end
    if r.ascending
        samples = flipud(samples);
    end
    [r.N, r.is_complex, r.samples] = deal(size(samples, 1) - 1, double(~isreal(samples)), samples);
    if r.is_complex
        r.samples = interleaved(samples);
    end
end
if isfield(r, 'x')
    route = 'spline';
end
flat = filon_gateway(route, r);
if r.ascending && ~isfield(r, 'samples')
    flat = reshape(flat, 1 + ~strcmp(route, 'nodes'), r.N + 1, []);
    flat = flat(:, end:-1:1, :);
end
flat = flat(:);
end

function [value, info] = with_one_rule(f, r)
x = filon_gateway('nodes', r);
[r.f, r.nodes, r.varies] = deal(f, x, double(~isempty(fieldnames(r.parameters))));
[r.samples, r.is_complex] = deal(filon_gateway('evaluate', r), 1);
bad = find(~isfinite(r.samples), 1);
if bad
    refuse('f is NaN or infinite at x = %.17g; to integrate a singular f, leave N out', ...
           x(mod(ceil(bad / 2) - 1, numel(x)) + 1));
end
flat = filon_gateway('integrate', r);
value = complex(flat(1:2:2 * r.count), flat(2:2:2 * r.count));
info = struct('error_estimate', flat(2 * r.count + 1:end));
end

% ---- To a tolerance

function [value, info] = to_tolerance(f, r)
% The job hands back the points at which it wants a handle. If that fails, or on Ctrl-C, onCleanup
% stops and frees it.
handles = struct('f', f);
if ischar(f)
    r.f = f;
elseif isfield(r, 'phase')
    [handles.phase, r.has_phase] = deal(r.phase, 1);
end
job = filon_gateway('ticket');
closing = onCleanup(@() filon_gateway('close', job));
filon_gateway('start', job, r);
[state, out] = filon_gateway('step', job, []);
while ~strcmp(state, 'done')
    values = [];
    if ~strcmp(state, 'busy')
        values = sample(handles.(state), state, out);
    end
    [state, out] = filon_gateway('step', job, values);
end
words = {'converged'; 'roundoff_limited'; 'not_converged'};
value = complex(out(1, :).', out(2, :).');
info = struct('error_estimate', out(3, :).', 'status', {words(out(5, :) + 1)}, ...
              'evaluations', sum(out(4, :)), 'rigorous', out(6, :).' ~= 0);
end

function pairs = sample(handle, name, x)
% One point at a time: for a vector, *, / and if mean other things, and need not fail.
y = arrayfun(handle, x, 'UniformOutput', false);
if ~all(cellfun('prodofsize', y) == 1 & cellfun('isclass', y, 'double'))
    odd = find(~cellfun(@(v) isscalar(v) && (isnumeric(v) || islogical(v)), y), 1);
    if odd
        error('filon:usage', '%s must return one number, but at x = %.17g it gave a %s of size %s', ...
              name, x(odd), class(y{odd}), mat2str(size(y{odd})));
    end
    y = cellfun(@double, y, 'UniformOutput', false);
end
y = full([y{:}]);
pairs = [real(y); imag(y)];
if strcmp(name, 'phase') && any(pairs(2, :))
    error('filon:usage', 'phase must be real, but is not at x = %.17g', x(find(pairs(2, :), 1)));
end
end
