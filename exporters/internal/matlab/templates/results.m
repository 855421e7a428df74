    %% Results

    function note_rows(times, states)
        waiting{end + 1} = [times; states];
        row = row + numel(times);
        waiting_rows = waiting_rows + numel(times);
        if waiting_rows > min(5000, 1e6 / n)
            write_rows();
        end
    end

    % Computes the waiting rows together. That must be done before the next instant changes anything.
    function write_rows()
        if waiting_rows == 0
            return
        end
        block = [waiting{:}];
        waiting = {};
        waiting_rows = 0;
        block = equations(block(1, :), block(2:end, :), OUTPUTS, []);
        last = 1;
        for k = 1:numel(problem.data_files)
            width = numel(problem.data_files(k).columns);
            layout = ['%.15g', repmat('\t%.10g', 1, width), repmat('\t', 1, width > 0), '\n'];
            fwrite(streams(k), sprintf(layout, block([1, last + (1:width)], :)));
            last = last + width;
        end
        if keeps
            kept{end + 1} = block;
        end
    end

    % The times of an event file's events, each with the place of its source among the file's ids.
    function found = events_of(file)
        skipped = numel(vertcat(problem.event_files(1:file - 1).ids));
        found = heard(heard(:, 2) > skipped & heard(:, 2) <= skipped + numel(problem.event_files(file).ids), :) - [0, skipped];
    end

    function write_events()
        for k = 1:numel(problem.event_files)
            file = problem.event_files(k);
            stream = streams(numel(problem.data_files) + k);
            found = events_of(k);
            for line = 1:size(found, 1)
                if file.time_first
                    fprintf(stream, '%.15g\t%s\n', found(line, 1), file.ids{found(line, 2)});
                else
                    fprintf(stream, '%s\t%.15g\n', file.ids{found(line, 2)}, found(line, 1));
                end
            end
        end
    end

    % Each table's data is the time and then its columns.
    function out = collect()
        block = [kept{:}]';
        last = 1;
        for field = {'data_files', 'displays'}
            out.(field{1}) = problem.(field{1});
            for k = 1:numel(out.(field{1}))
                width = numel(out.(field{1})(k).columns);
                out.(field{1})(k).data = block(:, [1, last + (1:width)]);
                last = last + width;
            end
        end
        out.event_files = problem.event_files;
        for k = 1:numel(out.event_files)
            out.event_files(k).data = events_of(k);
        end
    end
