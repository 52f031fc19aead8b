using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Applies <c>--assets</c>, <c>--exclude</c>, <c>--from</c> and <c>--to</c>.</summary>
internal static class MarketSelection
{
    /// <summary>The chosen columns, in the data's order. A benchmark's column is no asset.</summary>
    /// <exception cref="InputException">A name is unknown, or no asset is left.</exception>
    public static int[] Assets(MarketData data, MarketOptions options)
    {
        if (options is { Benchmark: not null, BenchmarkWeights: not null })
        {
            throw new InputException("--benchmark and --benchmark-weights each give the benchmark. Keep one of them.");
        }

        var benchmark = BenchmarkColumn.Find(data, options);
        var hasBenchmark = benchmark is not null || data.Benchmarks.Length > 0;
        if (options.Assets.Count == 0 && options.Exclude.Count == 0 && !hasBenchmark)
        {
            return Markets.History.Sequence(0, data.Assets.Length);
        }

        var wanted = Mark(data, options.Assets, "--assets");
        var unwanted = Mark(data, [.. options.Exclude, .. data.Benchmarks], "--exclude");
        var chosen = new List<int>();
        for (var asset = 0; asset < data.Assets.Length; asset++)
        {
            var isWanted = wanted[asset] || options.Assets.Count == 0;
            if (isWanted && !unwanted[asset] && asset != benchmark?.Column)
            {
                chosen.Add(asset);
            }
        }

        if (chosen.Count == 0)
        {
            throw new InputException(benchmark is null
                ? $"--exclude leaves no asset of {data.Source}. Exclude fewer."
                : $"No asset of {data.Source} is left beside the benchmark {benchmark.Name}. Choose some others.");
        }

        return [.. chosen];
    }

    /// <summary>The rows from <c>--from</c> to <c>--to</c>; there may be none.</summary>
    public static (int Start, int Count) Rows(MarketData data, MarketOptions options)
    {
        if (options.From is null && options.To is null)
        {
            return (0, data.Rows);
        }

        var dates = data.Dates
            ?? throw new InputException($"--from and --to need dates, and {data.Source} has none. Drop these options.");
        var from = options.From ?? DateOnly.MinValue;
        var to = options.To ?? DateOnly.MaxValue;
        if (from > to)
        {
            throw new InputException($"--from {Iso(from)} is after --to {Iso(to)}. Swap them.");
        }

        var start = 0;
        var end = dates.Length;
        while (start < end && dates[start] < from)
        {
            start++;
        }

        while (end > start && dates[end - 1] > to)
        {
            end--;
        }

        return (start, end - start);
    }

    /// <summary>The chosen assets on those of the chosen dates on which any of them has a value.</summary>
    public static History History(MarketData data, int[] assets, MarketOptions options)
    {
        var (start, count) = Rows(data, options);
        var history = new History(data.Source, data.Kind == SeriesKind.Prices, data.Assets, data.Dates, data.Values)
            .Part(assets, Markets.History.Sequence(start, count))
            .WithRowsHolding(1);
        if (history.Rows >= history.FewestRows)
        {
            return history;
        }

        var found = $"Too few dates: {data.Source} has {history.Noun}s on {Counted(history.Rows, "date")}";
        var needed = $"and risk cannot be estimated from fewer than {Whole(history.FewestRows)}.";
        throw new InputException(count < data.Rows && data.Dates is { } dates
            ? $"{found} within --from and --to, {needed} "
                + $"The data runs from {Iso(dates[0])} to {Iso(dates[^1])}; widen the range."
            : $"{found}, {needed} Give a longer history.");
    }

    public static string[] LeftOut(MarketData data, string[] kept)
    {
        if (kept.Length == data.Assets.Length)
        {
            return [];
        }

        var names = new HashSet<string>(kept, StringComparer.Ordinal);
        return Array.FindAll(data.Assets, name => !names.Contains(name));
    }

    private static bool[] Mark(MarketData data, IReadOnlyList<string> typed, string option)
    {
        var names = new AssetNames(data.Assets, data.Source);
        var marked = new bool[data.Assets.Length];
        foreach (var name in typed)
        {
            marked[names.IndexOf(name, option)] = true;
        }

        return marked;
    }
}
