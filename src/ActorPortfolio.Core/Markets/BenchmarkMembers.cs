using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// The assets of <c>--benchmark-weights</c>, matched to the data. They are estimated even where the portfolio may not
/// hold them, since a portfolio that excludes some of an index is still measured against all of it.
/// </summary>
internal sealed class BenchmarkMembers
{
    private readonly MarketData data;

    private BenchmarkMembers(MarketData data, double[] weights)
    {
        this.data = data;
        Weights = weights;
        Columns = [.. Enumerable.Range(0, weights.Length).Where(column => weights[column] > 0)];
    }

    /// <summary>By column of the data, adding up to 1.</summary>
    public double[] Weights { get; }

    /// <summary>The columns that have a weight, ascending.</summary>
    public int[] Columns { get; }

    /// <summary>Null without <c>--benchmark-weights</c>.</summary>
    /// <exception cref="InputException">A weight is impossible, or is on an asset that the data lacks.</exception>
    public static BenchmarkMembers? Find(MarketData data, MarketOptions options)
    {
        if (options.BenchmarkWeights is not { } given)
        {
            return null;
        }

        var total = TotalOf(given);
        var names = new AssetNames(data.Assets, data.Source);
        var weights = new double[data.Assets.Length];
        List<string> unknown = [];
        foreach (var (name, weight) in given.Where(member => member.Value > 0))
        {
            if (names.Find(name) is { } column)
            {
                weights[column] += weight / total;
            }
            else
            {
                unknown.Add(name);
            }
        }

        if (unknown.Count > 0)
        {
            throw new InputException(
                $"--benchmark-weights gives weight to {Listed(unknown)}, for which {data.Source} has no data."
                + $"{names.Hint(unknown[0])} Add the prices, or remove the names from the benchmark.");
        }

        return new BenchmarkMembers(data, weights);
    }

    /// <summary>The weight of each asset of a market that was estimated with all the members.</summary>
    /// <exception cref="InputException">The market left a member out, for its gaps or for having no risk.</exception>
    public double[] WeightsOf(IReadOnlyList<string> assets)
    {
        var estimated = assets.ToHashSet(StringComparer.Ordinal);
        string[] lost = [.. Columns.Select(column => data.Assets[column]).Where(name => !estimated.Contains(name))];
        if (lost.Length > 0)
        {
            throw new InputException(
                $"--benchmark-weights gives weight to {Listed(lost)}, whose data on these dates has gaps or never "
                + "moves. Use --missing drop-dates or pairwise, choose other dates, or remove the names from the "
                + "benchmark.");
        }

        var names = new AssetNames(data.Assets, data.Source);
        return [.. assets.Select(name => Weights[names.IndexOf(name, "--benchmark-weights")])];
    }

    // Capitalisations serve as well as weights, since only their proportions count.
    private static double TotalOf(IReadOnlyList<KeyValuePair<string, double>> given)
    {
        foreach (var (name, weight) in given)
        {
            if (!double.IsFinite(weight) || weight < 0)
            {
                throw new InputException(
                    $"--benchmark-weights gives '{name}' the weight {Figure(weight)}. Give weights of 0 or more.");
            }
        }

        var total = given.Sum(member => member.Value);
        return total > 0 && double.IsFinite(total)
            ? total
            : throw new InputException(
                "--benchmark-weights gives no asset a weight. List each member with its weight or capitalisation.");
    }
}
