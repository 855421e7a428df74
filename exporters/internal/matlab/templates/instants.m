    %% Instants

    % Does all that happens at the present time.
    function settle()
        tick = (time_of_row(row) <= clock) * (row + 1);
        for sweeps = 0:20000 + numel(holding)
            solve_unknowns();
            seen = equations(clock, y, INSTANTS, []);
            watch_triggers();
            acted = deliver_due();
            if ~acted
                acted = sweep(model.conditions, tick) || execute_next();
                tick = 0;
            end
            if ~acted
                if ~isempty(problem.remembered) && (sweeps > 0 || ~isempty(unknowns)) % an unknown may jump with a switch
                    start_epoch();
                    seen = equations(clock, y, INSTANTS, []);
                end
                arc.goes_on = arc.goes_on && sweeps == 0;
                held = seen;
                return
            end
            fetch();
        end
        fail('events set each other off without end');
    end

    function fetch()
        stored = model.variables();
        y = stored(1:n);
    end

    % Runs conditions or start, and reports whether that had any effect.
    function acted = sweep(assignments, tick)
        stored(1:n) = y;
        before = stored;
        sent = false;
        assignments(tick);
        fetch();
        acted = sent || any(stored ~= before & (stored == stored | before == before));
    end

    % Rounding to 15 digits lets 0.1 + 0.2 meet what happens at 0.3.
    function times = later_by(delays)
        times = max(sscanf(sprintf('%.15g ', clock + delays), '%f'), clock);
        times(delays == 0) = clock;
    end

    function send_event(outlets)
        sent = true;
        relays = relays + 1;
        if relays > 60
            fail('events without delay go round in a circle, or through more than 60 connections');
        end
        for outlet = outlets'
            sources = problem.listeners(first_listener(outlet):first_listener(outlet + 1) - 1, 2);
            heard = [heard; clock + 0 * sources, sources + 1];
            leaving = (first_wire(outlet):first_wire(outlet + 1) - 1)';
            delayed = wires(leaving, 4) > 0;
            if any(delayed)
                travelling = [travelling; later_by(wires(leaving(delayed), 4)), leaving(delayed)];
            end
            deliver(leaving(~delayed));
        end
        relays = relays - 1;
    end

    % Delivers in order, and together as long as the inlet is the same and the instances rise.
    function deliver(arriving)
        if isempty(arriving)
            return
        end
        inlets = wires(arriving, 2);
        instances = wires(arriving, 3) + 1;
        first = 1;
        for last = find([diff(inlets) ~= 0 | diff(instances) <= 0; true])'
            model.receive(inlets(first), instances(first:last));
            first = last + 1;
        end
    end

    function delivered = deliver_due()
        due = travelling(:, 1) <= clock;
        delivered = any(due);
        if delivered
            arriving = travelling(due, 2);
            travelling(due, :) = [];
            deliver(arriving);
        end
    end

    % Plans the triggers that have turned true, and cancels those that have lapsed.
    function watch_triggers()
        if isempty(holding)
            return
        end
        holds = model.trigger_tests() ~= 0;
        for trigger = find(holds ~= holding)'
            if holds(trigger)
                delay = model.trigger_part(trigger, 'delay', []);
                if ~(delay >= 0)
                    fail('the delay of trigger %d is negative or not a number', trigger);
                end
                values = [];
                if problem.triggers(trigger, 3)
                    values = model.trigger_part(trigger, 'values', []);
                end
                triggered(end + 1) = struct('due', later_by(delay), 'trigger', trigger, 'values', values);
            elseif ~problem.triggers(trigger, 2)
                triggered([triggered.trigger] == trigger) = [];
            end
        end
        holding = holds;
    end

    % Executes the due trigger of the highest priority, if there is one. Chance decides between equals.
    function executed = execute_next()
        due = find([triggered.due] <= clock);
        executed = ~isempty(due);
        if ~executed
            return
        end
        chosen = due(1);
        ties = 0;
        highest = -Inf;
        for candidate = due(problem.triggers([triggered(due).trigger], 4) ~= 0)
            priority = model.trigger_part(triggered(candidate).trigger, 'priority', []);
            if priority > highest || ties == 0
                chosen = candidate;
                highest = priority;
                ties = 1;
            elseif priority == highest
                ties = ties + 1;
                if random_below(ties) < 1
                    chosen = candidate;
                end
            end
        end
        event = triggered(chosen);
        triggered(chosen) = [];
        if ~problem.triggers(event.trigger, 3)
            event.values = model.trigger_part(event.trigger, 'values', []);
        end
        model.trigger_part(event.trigger, 'assign', event.values);
        fetch();
        equations(clock, y, INSTANTS, []);
        model.trigger_part(event.trigger, 'afterwards', []);
    end

    % Java's generator, and so the random stream of jnml's own simulator. Its 48 bits are kept in two halves.
    function x = random_below(x)
        for k = 1:numel(x)
            bits = [26, 27];
            for half = 1:2
                low = random_state(2) * 15525485 + 11;
                random_state = mod([random_state * [15525485; 1502] + floor(low / 2^24), low], 2^24);
                bits(half) = floor(random_state * [2^24; 1] / 2^(48 - bits(half)));
            end
            x(k) = x(k) * ((bits(1) * 2^27 + bits(2)) / 2^53);
        end
    end

    %% Algebraic equations

    function start_unknowns()
        history.before = stored(problem.remembered);
        for attempt = 1:100 * ~isempty(unknowns)
            solve_unknowns();
            equations(clock, y, INSTANTS, []);
            if ~sweep(model.start, 0)
                break
            end
        end
        history.before = stored(problem.remembered);
        start_epoch();
    end

    function out = residuals(states)
        out = equations(clock + zeros(1, size(states, 2)), states, RATES, []);
        out = out(unknowns, :);
    end

    % Newton's method with damping. An unknown that relaxes is given inertia, so that it goes where its
    % rate leads, and stays put if that is zero.
    function solve_unknowns()
        if isempty(unknowns)
            return
        end
        relaxes = kind(unknowns) < 0;
        for attempt = 0:400
            sizes = floors + abs(y);
            out = residuals([y, y + 1e-7 * sizes .* ((1:n)' == unknowns')]);
            sizes = sizes(unknowns);
            matrix = (out(:, 1) - out(:, 2:end)) / 1e-7 ./ sizes';
            inertia = any(relaxes) * (attempt < 100) * 4 * 0.8 ^ attempt;
            speed = sum(abs(matrix), 2) + (inertia > 0) * abs(out(:, 1)) ./ (1e3 * sizes);
            matrix = (matrix + diag(relaxes .* max((inertia + 1e-12) * speed, 1e-100))) .* sizes';
            row_sizes = max(abs(matrix), [], 2);
            inverse = inv(matrix ./ row_sizes) ./ row_sizes';
            step = inverse * out(:, 1);
            change = norm(step, Inf);
            if ~all(isfinite(step)) % a guess on a singular point, as 0 is for x^2 = 4
                y(unknowns) = y(unknowns) + 0.1 * abs(y(unknowns)) + 10 ^ (mod(attempt, 12) - 6) * (1 + 0.01 * mod(unknowns, 7));
                continue
            elseif change < tolerance && attempt == 0 % leave it, lest a located crossing be undone
                return
            end
            trial = y;
            for damping = 2 .^ -(0:40)
                trial(unknowns) = y(unknowns) + damping * step .* sizes;
                next = norm(inverse * residuals(trial), Inf);
                if change < tolerance || next < change || (inertia > 0 && isfinite(next))
                    break
                end
            end
            y = trial;
            if change < 0.01 * tolerance
                return
            end
        end
        fail('the algebraic equations have no solution that can be found');
    end
