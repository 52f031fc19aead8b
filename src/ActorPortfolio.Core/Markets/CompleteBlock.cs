using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>The consecutive dates, and the assets complete on them, that together hold the most values.</summary>
internal static class CompleteBlock
{
    // A lone asset is no portfolio, so a smaller block of several wins, provided that it has this many dates.
    private const int FewestRowsToPreferSeveral = 20;

    public static History Keep(History history, List<string> warnings)
    {
        if (!history.HasGaps())
        {
            return history;
        }

        var rows = Largest(history, fewestAssets: 2, FewestRowsToPreferSeveral)
            ?? Largest(history, fewestAssets: 1, history.FewestRows)
            ?? throw new InputException(
                $"Too few dates: no asset of {history.Source} has {Counted(history.FewestRows, history.Noun)} "
                + "in a row. Try --missing drop-dates, or give a fuller history.");
        var (kept, dropped) = (new List<int>(), new List<int>());
        for (var asset = 0; asset < history.Count; asset++)
        {
            var isComplete = History.Present(history.Column(asset).Slice(rows[0], rows.Length)) == rows.Length;
            (isComplete ? kept : dropped).Add(asset);
        }

        if (dropped.Count > 0)
        {
            warnings.Add(DroppedAssets(history, dropped));
        }

        if (rows.Length < history.Rows)
        {
            warnings.Add(DroppedDates(history, kept, rows[0], rows[^1]));
        }

        return history.Part(kept.ToArray(), rows);
    }

    // Of equal blocks, the one with more assets wins, and then the later one.
    private static int[]? Largest(History history, int fewestAssets, int fewestRows)
    {
        var (values, rows) = (history.Values, history.Rows);
        int[] runs = new int[history.Count], sorted = new int[history.Count];
        var bestAssets = 0;
        var bestLength = 0;
        var bestEnd = 0;
        for (var row = 0; row < rows; row++)
        {
            var someRunEnds = false;
            for (var asset = 0; asset < runs.Length; asset++)
            {
                var cell = (asset * rows) + row;
                runs[asset] = double.IsNaN(values[cell]) ? 0 : runs[asset] + 1;
                someRunEnds |= runs[asset] > 0 && (row == rows - 1 || double.IsNaN(values[cell + 1]));
            }

            if (!someRunEnds)
            {
                continue;
            }

            runs.CopyTo(sorted, 0);
            Array.Sort(sorted);
            for (var assets = fewestAssets; assets <= sorted.Length && sorted[^assets] >= fewestRows; assets++)
            {
                var gain = (assets * sorted[^assets]) - (bestAssets * bestLength);
                if (gain > 0 || (gain == 0 && assets >= bestAssets))
                {
                    (bestAssets, bestLength, bestEnd) = (assets, sorted[^assets], row + 1);
                }
            }
        }

        return bestAssets == 0 ? null : History.Sequence(bestEnd - bestLength, bestLength);
    }

    private static string DroppedAssets(History history, List<int> dropped)
    {
        var described = new List<string>();
        var first = 0;
        var last = history.Rows - 1;
        var holes = 0;
        foreach (var asset in dropped)
        {
            described.Add(Gaps.Describe(history, asset));
            (first, last) = (Math.Max(first, history.FirstRow(asset)), Math.Min(last, history.LastRow(asset)));
            holes += history.LastRow(asset) - history.FirstRow(asset) + 1 - History.Present(history.Column(asset));
        }

        var range = history.Dates is null || holes > 0 || last - first + 1 < history.FewestRows ? ""
            : (first > 0 ? $"--from {history.RowName(first)} " : "")
                + (last < history.Rows - 1 ? $"--to {history.RowName(last)} " : "") + "or ";
        return $"Left out {Listed(described)}, to keep the largest complete block of assets and dates. " +
            $"To keep {(dropped.Count == 1 ? "it" : "them")}, use {range}--missing drop-dates (fewer dates), " +
            "or --missing pairwise.";
    }

    private static string DroppedDates(History history, List<int> kept, int first, int last)
    {
        var limiting = new List<string>();
        foreach (var asset in kept)
        {
            var column = history.Column(asset);
            var startsHere = first > 0 && double.IsNaN(column[first - 1]);
            var endsHere = last < history.Rows - 1 && double.IsNaN(column[last + 1]);
            if (startsHere || endsHere)
            {
                limiting.Add(history.Names[asset]);
            }
        }

        return $"Left out {Whole(history.Rows - (last - first + 1))} of {Whole(history.Rows)} dates " +
            $"and kept {history.RowName(first)} to {history.RowName(last)}, " +
            $"where the {history.Noun}s of {Listed(limiting)} are complete. " +
            $"To keep more dates, use {Exclude(limiting)} or --missing pairwise.";
    }
}
