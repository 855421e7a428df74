    %% Delayed values
    % Each step is kept as six evenly spaced samples. An epoch is the time between two instants that changed
    % something; which one a delayed time lies in is a switch, so that each jump is met again exactly.

    function keep_piece(to, states)
        count = history.count + 1;
        if count > numel(history.from)
            history.from(1, 2 * count) = 0;
            history.to(1, 2 * count) = 0;
            history.values(6, 2 * count, numel(problem.remembered)) = 0;
        end
        samples = [states; stored(n + 1:end, 1) + zeros(1, 6)];
        history.count = count;
        history.from(count) = clock;
        history.to(count) = to;
        history.values(:, count, :) = samples(problem.remembered, :)';
    end

    function remember_step(to)
        if ~isempty(problem.remembered)
            keep_piece(to, state_at(clock + (to - clock) * (0:5) / 5));
        end
    end

    % An epoch starts with a piece of no length.
    function start_epoch()
        if ~isempty(problem.remembered)
            keep_piece(clock, y + zeros(1, 6));
            history.epochs(end + 1, 1) = history.count;
        end
    end

    % The margin is how far rounding may move a time such as (T + lag) - lag.
    function count = epoch(times, present)
        count = sum(reshape(history.from(history.epochs), [], 1) <= times + 2e-15 * present, 1);
    end

    function x = past(slot, times, epochs, latest, present)
        epochs = epochs + 0 * present;
        latest = latest + zeros(size(present));
        x = history.before(slot) + zeros(size(present));
        known = epochs > 0;
        if any(known)
            bounds = [history.epochs', history.count + 1];
            time = times(known);
            ends = history.to(1:history.count);
            piece = 1 + nnz(ends < min(time)) + sum(reshape(ends(ends >= min(time) & ends < max(time)), [], 1) < time, 1);
            piece = min(max(piece, bounds(epochs(known))), bounds(epochs(known) + 1) - 1);
            from = history.from(piece);
            to = history.to(piece);
            values = history.values(:, piece, slot);
            theta = min(max((time - from) ./ (to - from), 0), 1);
            value = values(1, :) + sum((radau.from_samples * (values(2:6, :) - values(1, :))) .* theta .^ radau.powers, 1);
            % Within the step that is being taken, a straight line leads to the latest value.
            beyond = piece == history.count & time > to;
            line = value + (latest(known) - value) .* (time - to) ./ (present(known) - to);
            value(beyond) = line(beyond);
            x(known) = value;
        end
        lags = present - times;
        x(~(lags > 0)) = NaN;
        none = abs(lags) <= 2e-15 * present;
        x(none) = latest(none);
        shortest_lag = min([shortest_lag, lags(lags > 0 & ~none)]);
    end
