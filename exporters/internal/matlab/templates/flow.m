    %% Integration between instants

    % Integrates up to the next instant, and writes the rows before it.
    function flow()
        stop = min([finish; travelling(:, 1); [triggered.due]']);
        if model.is_stepwise()
            stop = min(stop, time_of_row(row));
        end
        watched = numel(held);
        if clock < crowd.sliding_until
            stop = min(stop, clock + crowd.length);
            watched = problem.tested_switches;
        end
        changed = [];
        while clock < stop && isempty(changed)
            reached = take_step(stop);
            if watched > 0
                [reached, changed] = first_change(reached, watched);
            else
                y = state_at(reached);
            end
            remember_step(reached);
            times = time_of_row(row:min(ceil(reached / row_step), problem.last_row));
            times = times(times < reached);
            if ~isempty(times)
                note_rows(times, state_at(times));
            end
            clock = reached;
            count_step();
        end
        write_rows();
        arc.goes_on = arc.goes_on && isempty(changed);
        note_instant(changed);
    end

    function states = state_at(times)
        states = arc.start + arc.coefficients * ((times - arc.from) / arc.length) .^ radau.powers;
    end

    % How many points to look at in a step, at least.
    function count = samples_in(h, count)
        if problem.forced
            count = max(count, ceil(h / min(row_step, finish / 1000)));
        end
    end

    % Finds the first number, up to a time within the last step, at which a switch has changed, and moves y there.
    function [after, changed] = first_change(after, watched)
        before = clock;
        changed = [];
        count = samples_in(after - before, 16 + 16 * (n < 500));
        for attempt = 1:20
            times = [before + max((after - before) * (1:count - 1) / count, eps(before)), after];
            states = state_at(times);
            seen = equations(times, states, SWITCHES, []);
            parted = seen ~= held & (seen == seen | held == held);
            first = find(any(parted(1:watched, :), 1), 1);
            if isempty(first)
                if attempt == 1
                    y = states(:, end);
                end
                return
            end
            y = states(:, first);
            changed = find(parted(:, first), 1);
            after = times(first);
            if first > 1
                before = times(first - 1);
            end
            if after - before <= eps(before)
                return
            end
            count = 16 + 112 * (n < 100);
        end
    end

    function count_step()
        if clock > crowd.since + crowd.length
            crowd.since = clock;
            crowd.instants = 0;
            crowd.flips = 0;
            crowd.steps = 0;
        end
        crowd.steps = crowd.steps + 1;
        if mod(crowd.steps, 2000) == 0
            loosen_floors();
        end
        if crowd.steps > 100000
            fail('the solver makes no headway with %s', problem.integrated{owner(culprit), 1});
        end
    end

    % A state that is only the rounding noise of a difference of large terms would drive the step to nothing.
    function loosened = loosen_floors()
        loosened = loosenings < 2;
        if loosened
            loosenings = loosenings + 1;
            floors = 100 * floors;
        end
    end

    % If a switch of the rates keeps flipping, the solution slides along its boundary, and is followed
    % by letting the switch flip only at short intervals.
    function note_instant(changed)
        if ~isempty(changed) && changed > problem.tested_switches
            crowd.flips = crowd.flips + 1;
            if crowd.flips > 20
                if crowd.sliding_until == 0
                    warning('jnml:sliding', ['from t = %.9g a condition in a rate flips back and forth, ', ...
                        'and is followed only to within a time of %g'], clock, crowd.length);
                end
                crowd.sliding_until = clock + 100 * crowd.length;
            end
        end
        crowd.instants = crowd.instants + 1;
        if crowd.instants > 2000
            fail('events follow each other ever more closely');
        end
    end
