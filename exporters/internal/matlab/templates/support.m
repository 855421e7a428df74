% The polynomial of a step is y + coefficients * theta .^ powers, for theta from 0 to 1.
function radau = radau_coefficients()
shape = poly([0, 0, 0, 0, 1, 1, 1, 1, 1]);
for k = 1:4
    shape = polyder(shape);
end
nodes = sort(real(roots(shape)))';
nodes(5) = 1;
powers = (1:5)';
probe = 0.43;
radau.nodes = nodes;
radau.powers = powers;
radau.points = [nodes, probe];
radau.to_coefficients = inv(nodes .^ powers);
radau.to_points = [eye(5), radau.to_coefficients * probe .^ powers];
radau.to_slopes = radau.to_coefficients * (powers .* nodes .^ (powers - 1));
radau.to_probe_slope = radau.to_coefficients * (powers .* probe .^ (powers - 1));
radau.from_samples = inv((powers / 5) .^ (powers'));
% In the basis of eigenvectors the stages part into one real system and two complex ones.
[vectors, values] = eig(radau.to_slopes);
values = diag(values);
[~, order] = sort(imag(values));
inverse = inv(vectors);
radau.shifts = values(order(3:5));
radau.to_modes = vectors(:, order(3:5));
radau.from_modes = [1; 2; 2] .* inverse(order(3:5), :);
end

% Works in units of the tolerances. divide solves the three systems, and damp the real one.
function [divide, damp, scaled] = newton_matrices(jacobian, scale, mass, shifts)
n = numel(scale);
if issparse(jacobian)
    scaled = sparse(1:n, 1:n, 1 ./ scale) * jacobian * sparse(1:n, 1:n, scale);
    matrix = sparse(1:3 * n, 1:3 * n, kron(shifts, mass)) - kron(speye(3), scaled);
    [l, u, rows, columns] = lu(matrix, 'vector');
    [~, back] = sort(columns);
    divide = @(x) reshape(substitute(l, u, x(:), rows, back), n, 3);
    damp = @(x) substitute(l, u, [x; zeros(2 * n, size(x, 2))], rows, back(1:n));
else
    scaled = jacobian .* (scale' ./ scale);
    sizes = abs(shifts(1)) * mass + max(abs(scaled), [], 2);
    first = inv((diag(real(shifts(1)) * mass) - scaled) ./ sizes) ./ sizes';
    second = inv((diag(shifts(2) * mass) - scaled) ./ sizes) ./ sizes';
    third = inv((diag(shifts(3) * mass) - scaled) ./ sizes) ./ sizes';
    divide = @(x) [first * x(:, 1), second * x(:, 2), third * x(:, 3)];
    damp = @(x) first * x;
end
end

function x = substitute(l, u, x, rows, wanted)
x = u \ (l \ x(rows, :));
x = x(wanted, :);
end

% Results are written under other names first, so that a failed run leaves earlier ones as they were.
function streams = open_outputs(names)
streams = zeros(1, numel(names));
for k = 1:numel(names)
    folder = fileparts(names{k});
    if ~isempty(folder)
        [~, ~] = mkdir(folder); % if this fails, opening the file tells why
    end
    [streams(k), why] = fopen(sprintf('%s.partial%d', names{k}, k), 'w');
    if streams(k) < 0
        close_outputs(streams(1:k - 1), names, false);
        error('jnml:file', '%s cannot be written: %s', names{k}, why);
    end
end
end

function close_outputs(streams, names, keep)
failed = '';
for k = 1:numel(streams)
    [~, fault] = ferror(streams(k));
    if fclose(streams(k)) ~= 0 || fault ~= 0
        failed = names{k};
    end
end
for k = 1:numel(streams)
    partial = sprintf('%s.partial%d', names{k}, k);
    % Octave's movefile and delete would give the name to a shell, or read it as a pattern.
    if keep && isempty(failed)
        if (is_octave() && rename(partial, names{k}) == 0) || (~is_octave() && movefile(partial, names{k}, 'f'))
            continue
        end
        failed = names{k};
    end
    if is_octave()
        unlink(partial);
    else
        delete(partial);
    end
end
if keep && ~isempty(failed)
    error('jnml:file', '%s cannot be written', failed);
end
end

function yes = is_octave()
yes = exist('OCTAVE_VERSION', 'builtin') > 0;
end

function yes = has_desktop()
yes = (is_octave() && isguirunning()) || (~is_octave() && usejava('desktop'));
end

function draw_displays(displays)
for k = 1:numel(displays)
    if ~isempty(displays(k).columns)
        figure('Name', displays(k).name);
        plot(displays(k).data(:, 1), displays(k).data(:, 2:end));
        xlabel('time (s)');
        set(legend(displays(k).columns), 'Interpreter', 'none');
    end
end
end
