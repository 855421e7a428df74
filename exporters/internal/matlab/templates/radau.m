    %% One step

    function out = rates(times, states)
        out = equations(times, states, RATES, held);
        bad = ~all(isfinite(out), 1);
        if any(bad)
            % A held branch may be taken beyond where it is defined, and a root of what is zero but for its error.
            states = states(:, bad);
            states(states < 0 & states > -100 * tolerance * floors) = 0;
            out(:, bad) = equations(times(bad), states, RATES, []);
        end
    end

    % Takes one step towards stop, as long as the tolerance allows, and returns where it ends.
    function reached = take_step(stop)
        floors = max(floors, 1e-2 * abs(y));
        shortest = max(16 * eps(clock), 1e-40 * finish);
        longest = min(finish / 50, max(shortest_lag, 10 * crowd.length));
        growth = 8;
        jacobian_debt = jacobian_debt + (n <= 100);
        while true
            h = max(min(next_step, longest), shortest);
            reached = clock + h;
            if clock + 1.05 * h >= stop
                reached = stop;
            end
            h = reached - clock;
            if arc.goes_on && h < 3 * arc.length
                stages = state_at(clock + h * radau.nodes) - y;
            else
                stages = zeros(n, 5);
            end
            [stages, estimate, rounds] = collocate(h, stages);
            factor = max(0.85 * estimate ^ (-1 / 6), 0.15);
            if estimate <= 1 || (h <= 2 * shortest && isfinite(estimate) && crowd.steps < 1000)
                break
            elseif h <= 2 * shortest && ~loosen_floors()
                fail('the rate of %s is not finite, or changes faster than any step can follow', problem.integrated{owner(culprit), 1});
            elseif ~isfinite(estimate)
                factor = 0.4;
                arc.goes_on = false;
            end
            next_step = h * factor;
            jacobian_debt = jacobian_debt + (n > 100 && ~isfinite(estimate));
            growth = 1;
        end
        if rounds > 4
            growth = min(growth, 1 + 0.3 * (rounds < 7));
            jacobian_debt = jacobian_debt + (n > 100 && n <= 1000);
        end
        if reached < stop || factor < 1
            next_step = h * min(factor, growth);
        else
            next_step = max(next_step, h * min(factor, growth));
        end
        arc = struct('from', clock, 'length', h, 'start', y, 'coefficients', stages * radau.to_coefficients, 'goes_on', true);
    end

    % Solves for the stages, each less y, by Newton's method. The estimate of the error, in units of
    % the tolerance, is the defect of the polynomial between two stages; it is Inf if there is no solution.
    function [stages, estimate, rounds] = collocate(h, stages)
        scale = tolerance * (floors + abs(y));
        times = clock + h * radau.points;
        estimate = Inf;
        previous = Inf;
        for rounds = 1:9
            states = y + stages * radau.to_points;
            if rounds > 1
                slopes = rates(times, states);
            else
                slopes = rates_and_jacobian(times, states);
                [divide, damp, scaled] = newton_matrices(jacobian, scale, mass, radau.shifts / h);
            end
            residual = (slopes(:, 1:5) - mass .* (stages * radau.to_slopes) / h) ./ scale;
            correction = real(divide(residual * radau.to_modes) * radau.from_modes);
            correction(residual == 0 & abs(correction) < 1e-5) = 0; % rounding must not seed what is exactly at rest
            stages = stages + correction .* scale;
            change = max(abs(correction(:)));
            if ~isfinite(sum(correction(:)))
                [~, culprit] = max(~all(isfinite(slopes), 2));
                return
            elseif change < 0.02 || (rounds > 1 && change < 0.5 * previous && change ^ 2 / (previous - change) < 0.02)
                break
            elseif rounds == 9 || (rounds > 2 && change * (change / previous) ^ (9 - rounds) > 1) || change > 2 * previous
                [~, culprit] = max(abs(correction(:, 5)));
                return
            end
            previous = change;
        end
        defects = (slopes(:, 6) - mass .* (stages * radau.to_probe_slope) / h) ./ scale + scaled * (correction * radau.to_points(:, 6));
        count = samples_in(h, 0);
        if count > 1
            theta = ((1:count) - 0.5) / count;
            coefficients = stages * radau.to_coefficients;
            slopes = rates(clock + h * theta, y + coefficients * theta .^ radau.powers);
            defects = [defects, (slopes - mass .* (coefficients * (radau.powers .* theta .^ (radau.powers - 1))) / h) ./ (4 * scale)];
        end
        errors = abs(damp(defects));
        if isfinite(sum(errors(:)))
            [estimate, culprit] = max(max(errors, [], 2));
        end
    end

    % Renews the Jacobian at y, by differences, if it is due. For a small model that shares the call for the
    % rates. A large network starts without one, and gets one only if Newton's method keeps failing.
    function slopes = rates_and_jacobian(times, states)
        if jacobian_debt < 1 + (n > 1000 && isempty(unknowns)) * n / 100
            slopes = rates(times, states);
            return
        end
        jacobian_debt = 0;
        shifts = 3e-8 * (floors + abs(y));
        % An event may fall just where a rate is 0/0, as a spike's threshold of 0 does for a GHK current.
        % Differences would be all rounding noise there.
        base = y + 1e-4 * floors .* (y ~= 0 & clock > 0 & ~arc.goes_on);
        jacobian = [];
        for first = 1:250:n
            moved = first:min(first + 249, n);
            slopes = rates([times, clock + zeros(1, numel(moved) + 1)], [states, base, base + shifts .* ((1:n)' == moved)]);
            part = (slopes(:, 8:end) - slopes(:, 7)) ./ shifts(moved)';
            part(~isfinite(part)) = 0;
            if n > 50
                part = sparse(part);
            end
            jacobian = [jacobian, part];
        end
        for k = find(kind < 0)' % so that a fast flow whose rate is zero stays put
            jacobian(k, k) = jacobian(k, k) - max(1e-8 * abs(jacobian(k, k)), 1e-100);
        end
        slopes = slopes(:, 1:6);
    end
