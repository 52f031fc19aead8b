using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>The policies of <c>--missing</c>. Each says what it left out, and how to keep it.</summary>
internal static class Gaps
{
    /// <summary>The longest gap, in periods, that a price is carried over.</summary>
    public const int LongestCarry = 5;

    public static History Treat(History history, MissingPolicy policy, List<string> warnings)
    {
        if (!history.HasGaps())
        {
            return history;
        }

        history = WithoutEmptyAssets(history, warnings);

        // Prices on shared dates give returns over the same spans; returns of different spans never compare.
        if (policy != MissingPolicy.DropDates || !history.HoldsPrices)
        {
            CalendarChecks.RefuseMixedFrequencies(history);
        }

        return policy switch
        {
            MissingPolicy.DropAssets => DropAssets(history, warnings),
            MissingPolicy.DropDates => DropDates(history, warnings),
            MissingPolicy.Pairwise => KeepGaps(history, warnings),
            _ => CompleteBlock.Keep(Carry(history, warnings), warnings),
        };
    }

    /// <summary>An asset with the reason that it is incomplete, such as "X (starts on 2017-06-08)".</summary>
    public static string Describe(History history, int asset)
    {
        int first = history.FirstRow(asset), last = history.LastRow(asset);
        var holes = last - first + 1 - History.Present(history.Column(asset));
        var reasons = new List<string>();
        if (first > 0)
        {
            reasons.Add($"starts on {history.RowName(first)}");
        }

        if (last < history.Rows - 1)
        {
            reasons.Add($"ends on {history.RowName(last)}");
        }

        if (holes > 0)
        {
            var hole = first;
            while (!double.IsNaN(history.Column(asset)[hole]))
            {
                hole++;
            }

            reasons.Add($"lacks {Counted(holes, history.Noun)}, first on {history.RowName(hole)}");
        }

        return $"{history.Names[asset]} ({string.Join(", ", reasons)})";
    }

    private static History WithoutEmptyAssets(History history, List<string> warnings)
    {
        var (kept, empty) = (new List<int>(), new List<string>());
        for (var asset = 0; asset < history.Count; asset++)
        {
            if (History.Present(history.Column(asset)) >= history.FewestRows)
            {
                kept.Add(asset);
            }
            else
            {
                empty.Add(history.Names[asset]);
            }
        }

        var tooFew = $"fewer than {Counted(history.FewestRows, history.Noun)} "
            + $"from {history.RowName(0)} to {history.RowName(history.Rows - 1)}";
        if (kept.Count == 0)
        {
            throw new InputException(
                $"Too few dates: every asset of {history.Source} has {tooFew}. Give a longer history.");
        }

        if (empty.Count == 0)
        {
            return history;
        }

        var them = empty.Count == 1 ? "it" : "them";
        warnings.Add(
            $"Left out {Listed(empty)}, with {tooFew}. Only data or dates that cover more can bring {them} in.");
        return history.WithAssets(kept.ToArray()).WithRowsHolding(1);
    }

    private static History KeepGaps(History history, List<string> warnings)
    {
        CalendarChecks.RefuseMixedWeeks(history);
        var described = new List<string>();
        for (var asset = 0; asset < history.Count; asset++)
        {
            if (History.Present(history.Column(asset)) < history.Rows)
            {
                described.Add(Describe(history, asset));
            }
        }

        if (described.Count > 0)
        {
            var lost = history.HoldsPrices ? ", without any move across a gap" : "";
            warnings.Add(
                $"Kept the gaps of {Listed(described)}. Each asset is estimated from its own periods{lost}; "
                + "--missing drop-dates compares all on the same dates.");
        }

        return history;
    }

    private static History DropAssets(History history, List<string> warnings)
    {
        var (kept, dropped) = (new List<int>(), new List<string>());
        for (var asset = 0; asset < history.Count; asset++)
        {
            if (History.Present(history.Column(asset)) == history.Rows)
            {
                kept.Add(asset);
            }
            else
            {
                dropped.Add(Describe(history, asset));
            }
        }

        if (kept.Count == 0)
        {
            throw new InputException(
                $"--missing drop-assets leaves nothing of {history.Source}, as every asset has a gap: "
                + $"{Listed(dropped)}. Use --missing auto.");
        }

        if (dropped.Count > 0)
        {
            warnings.Add(
                $"Left out {Counted(dropped.Count, "asset")} with gaps: {Listed(dropped)}. "
                + "--missing drop-dates or --missing pairwise keeps every asset.");
        }

        return history.WithAssets(kept.ToArray());
    }

    private static History DropDates(History history, List<string> warnings)
    {
        var shared = history.WithRowsHolding(history.Count);
        if (shared.Rows == history.Rows)
        {
            return history;
        }

        var shortest = 0;
        for (int asset = 0, fewest = history.Rows; asset < history.Count; asset++)
        {
            if (History.Present(history.Column(asset)) is var present && present < fewest)
            {
                (shortest, fewest) = (asset, present);
            }
        }

        var cure = $"The shortest history is that of {Describe(history, shortest)}; "
            + $"use {Exclude([history.Names[shortest]])} or another --missing to keep more.";
        if (shared.Rows < history.FewestRows)
        {
            throw new InputException(
                $"Too few dates: the assets of {history.Source} share {Counted(shared.Rows, "date")}. {cure}");
        }

        warnings.Add(
            $"Left out {Whole(history.Rows - shared.Rows)} of {Whole(history.Rows)} dates, "
            + $"on which some asset has no {history.Noun}. {cure}");
        return shared;
    }

    private static History Carry(History history, List<string> warnings)
    {
        var values = (double[])history.Values.Clone();
        var carried = new List<string>();
        for (var asset = 0; asset < history.Count; asset++)
        {
            var column = values.AsSpan(asset * history.Rows, history.Rows);
            var filled = 0;
            var firstFilled = -1;
            for (var row = history.FirstRow(asset); row < column.Length; row++)
            {
                var end = row;
                while (end < column.Length && double.IsNaN(column[end]))
                {
                    end++;
                }

                if (end > row && end - row <= LongestCarry)
                {
                    column[row..end].Fill(history.HoldsPrices ? column[row - 1] : 0);
                    firstFilled = filled == 0 ? row : firstFilled;
                    filled += end - row;
                }

                row = end;
            }

            if (filled > 0)
            {
                var howMany = filled == 1 ? "" : $"{Whole(filled)} dates, first ";
                carried.Add($"{history.Names[asset]} ({howMany}on {history.RowName(firstFilled)})");
            }
        }

        if (carried.Count > 0)
        {
            var action = history.HoldsPrices ? "Carried the last price" : "Took the return as 0";
            warnings.Add(
                $"{action} over gaps of up to {Whole(LongestCarry)} periods in {Listed(carried)}. "
                + "--missing drop-dates leaves those dates out instead.");
        }

        return history with { Values = values };
    }
}
