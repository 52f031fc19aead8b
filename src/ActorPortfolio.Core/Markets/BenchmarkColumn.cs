using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// The column of <c>--benchmark</c> on its way through <c>--missing</c>. It goes with the assets, so that all end on
/// the same dates, but unlike an asset it can never be left out.
/// </summary>
internal sealed class BenchmarkColumn
{
    /// <summary>With fewer of the assets' dates, a result is about another span of time than the user thinks.</summary>
    public const double LeastOverlap = 0.5;

    private BenchmarkColumn(int column, string name)
    {
        Column = column;
        Name = name;
    }

    /// <summary>Its place in the data.</summary>
    public int Column { get; }

    public string Name { get; }

    /// <summary>Null without <c>--benchmark</c>, and for means and covariances, which refuse it later.</summary>
    /// <exception cref="InputException">The data has no such column.</exception>
    public static BenchmarkColumn? Find(MarketData data, MarketOptions options)
    {
        if (options.Benchmark is not { } typed || data.Kind == SeriesKind.Moments)
        {
            return null;
        }

        var names = new AssetNames(data.Assets, data.Source);
        var column = names.Find(typed) ?? throw new InputException(
            $"--benchmark names '{typed}', which is neither a column of {data.Source} nor a file.{names.Hint(typed)} "
            + "Correct the name, or give the path of a file with the benchmark's prices.");
        return new BenchmarkColumn(column, data.Assets[column]);
    }

    /// <summary>A weekly index cannot be followed day by day, and a daily one's returns span other periods.</summary>
    /// <exception cref="InputException">Both spacings are known, and differ.</exception>
    public static void RefuseOtherFrequency(string name, Frequency? own, string source, Frequency? ofAssets)
    {
        if (own is not null && ofAssets is not null && own != ofAssets)
        {
            throw new InputException(
                $"The benchmark {name} is {own.Name}, but the assets of {source} are {ofAssets.Name}. "
                + $"Give the benchmark as {ofAssets.Name} data too.");
        }
    }

    /// <summary>The assets and the benchmark, on the chosen dates on which some asset has a value.</summary>
    /// <exception cref="InputException">The benchmark has another frequency, or too few of those dates.</exception>
    public History WithAssets(MarketData data, int[] assets, MarketOptions options)
    {
        var all = MarketSelection.History(data, [.. assets.Append(Column).Order()], options);
        var place = PlaceIn(all);
        var present = all.PresentByRow();
        var rows = RowsWhere(all, row => present[row] > (HasValue(all, place, row) ? 1 : 0));
        var history = all.Part(History.Sequence(0, all.Count), rows);
        if (all.Dates is { } allDates && history.Dates is { } assetDates)
        {
            var own = Frequency.Of(allDates, all.Column(place), share: 0.8);
            RefuseOtherFrequency(Name, own, data.Source, Frequency.Of(assetDates, [], share: 0.5));
        }

        RefuseSmallOverlap(history, place);
        return history;
    }

    /// <summary>The checks of <see cref="WithAssets"/> on all the chosen dates, before windows are cut.</summary>
    /// <exception cref="InputException">The benchmark has another frequency, or too few of those dates.</exception>
    public void RefuseMisfit(MarketData data, MarketOptions options) =>
        WithAssets(data, MarketSelection.Assets(data, options), options);

    /// <summary>Treats the gaps of the benchmark and of the assets, and parts the two.</summary>
    /// <returns>The assets' history, and the benchmark's return in each of its periods.</returns>
    /// <exception cref="InputException">The policy would leave out the benchmark, or every asset.</exception>
    public (History Assets, double[] Returns) Treat(History history, MissingPolicy policy, List<string> warnings)
    {
        var treated = Gaps.Treat(WithoutGaps(history, policy, warnings), policy, warnings);
        var place = PlaceIn(treated);
        if (place < 0 || treated.Count == 1)
        {
            throw new InputException(
                $"The benchmark {Name} and the assets of {history.Source} have too few dates in a row in common. "
                + "Use --missing drop-dates, or give fuller histories.");
        }

        int[] assets = [.. Enumerable.Range(0, treated.Count).Where(column => column != place)];
        return (treated.WithAssets(assets), treated.WithAssets([place]).ToReturns().Values);
    }

    private static bool HasValue(History history, int place, int row) => !double.IsNaN(history.Column(place)[row]);

    private static int[] RowsWhere(History history, Func<int, bool> isKept) =>
        [.. Enumerable.Range(0, history.Rows).Where(isKept)];

    /// <summary>The longest stretch from a value to a value that has only short gaps.</summary>
    private static int[] LongestStretch(ReadOnlySpan<double> values)
    {
        var longestStart = 0;
        var longestEnd = 0;
        var start = 0;
        int? lastValue = null;
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                continue;
            }

            var continuesStretch = row - lastValue - 1 <= Gaps.LongestCarry;
            start = continuesStretch ? start : row;
            lastValue = row;
            var end = row + 1;
            if (end - start >= longestEnd - longestStart)
            {
                longestStart = start;
                longestEnd = end;
            }
        }

        return History.Sequence(longestStart, longestEnd - longestStart);
    }

    private int PlaceIn(History history) => Array.IndexOf(history.Names, Name);

    private void RefuseSmallOverlap(History history, int place)
    {
        var shared = History.Present(history.Column(place));
        if (shared >= history.FewestRows && shared >= LeastOverlap * history.Rows)
        {
            return;
        }

        var hasRange = history.Dates is not null && shared >= history.FewestRows;
        var otherCure = hasRange
            ? $", or keep the dates that it has with --from {history.RowName(history.FirstRow(place))} "
                + $"--to {history.RowName(history.LastRow(place))}"
            : "";
        throw new InputException(
            $"The benchmark {Name} has a {history.Noun} on {Whole(shared)} of the {Counted(history.Rows, "date")} of "
            + $"{history.Source}. Give a benchmark with the same dates{otherCure}.");
    }

    /// <summary>Leaves out the dates that the benchmark lacks, unless the policy keeps gaps.</summary>
    private History WithoutGaps(History history, MissingPolicy policy, List<string> warnings)
    {
        var place = PlaceIn(history);
        var isComplete = History.Present(history.Column(place)) == history.Rows;
        if (isComplete || policy == MissingPolicy.Pairwise)
        {
            return history;
        }

        var described = Gaps.Describe(history, place);
        if (policy == MissingPolicy.DropAssets)
        {
            throw new InputException(
                $"--missing drop-assets would leave out the benchmark, {described}. "
                + "Use --missing auto or drop-dates, or choose dates without a gap with --from and --to.");
        }

        // A carried price would be a return of zero and then one of two periods, and both would count as error.
        var stretch = policy == MissingPolicy.DropDates
            ? History.Sequence(0, history.Rows)
            : LongestStretch(history.Column(place));
        var rows = Array.FindAll(stretch, row => HasValue(history, place, row));
        warnings.Add(
            $"Left out {Whole(history.Rows - rows.Length)} of {Whole(history.Rows)} dates for the gaps of the "
            + $"benchmark, {described}. A fuller benchmark, or --missing pairwise, keeps them for the assets.");
        return history.Part(History.Sequence(0, history.Count), rows);
    }
}
