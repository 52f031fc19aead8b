namespace ActorPortfolio.Markets;

/// <summary>
/// The assets that are estimated, which are those chosen and the members of a benchmark's weights, and the last steps
/// from their moments to the market of the chosen ones.
/// </summary>
internal sealed class MarketScope
{
    private readonly int[] chosen;
    private readonly BenchmarkMembers? members;

    /// <exception cref="InputException">The options do not suit the data.</exception>
    public MarketScope(MarketData data, MarketOptions options)
    {
        Estimation.Check(options);
        OwnInputs.RefuseReplacedOptions(options, namesMean: false, namesCovariance: false);
        Data = data;
        Options = options;
        chosen = MarketSelection.Assets(data, options);
        members = BenchmarkMembers.Find(data, options);
        Columns = members is null ? chosen : [.. chosen.Union(members.Columns).Order()];
    }

    public MarketData Data { get; }

    public MarketOptions Options { get; }

    /// <summary>The data's columns to estimate, ascending.</summary>
    public int[] Columns { get; }

    /// <summary>The means after any equilibrium and any views.</summary>
    public double[] Forecast(string[] assets, double[] means, CovarianceMatrix covariance, List<string> warnings)
    {
        if (Options.Mean == MeanKind.Equilibrium)
        {
            means = Forecasts.Equilibrium(covariance, members?.WeightsOf(assets), Options);
        }

        return Options.Views is { Count: > 0 } views
            ? new BlackLitterman(means, covariance).Apply(views, assets, Data, warnings)
            : means;
    }

    /// <summary>The places of the chosen assets among those that were estimated.</summary>
    /// <exception cref="InputException">None of them is there.</exception>
    public int[] ChosenAmong(IReadOnlyList<string> assets)
    {
        var names = chosen.Select(column => Data.Assets[column]).ToHashSet(StringComparer.Ordinal);
        int[] kept = [.. Enumerable.Range(0, assets.Count).Where(asset => names.Contains(assets[asset]))];
        return kept.Length > 0
            ? kept
            : throw new InputException(
                $"None of the chosen assets of {Data.Source} has data on the dates of --benchmark-weights' members. "
                + "Use --missing drop-dates, or choose other assets or dates.");
    }

    /// <summary>The benchmark's weight in each of the estimated assets; null without such weights.</summary>
    public double[]? BenchmarkWeightsOf(IReadOnlyList<string> assets) => members?.WeightsOf(assets);

    /// <summary>The market of the chosen assets, measured against any benchmark of weights.</summary>
    public Market Narrow(Market whole) => BenchmarkWeightsOf(whole.Assets) is { } weights
        ? whole.With(new WeightsBenchmark(weights, whole)).Subset(ChosenAmong(whole.Assets))
        : whole;
}
