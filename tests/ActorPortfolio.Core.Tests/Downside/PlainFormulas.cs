using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Downside;

/// <summary>The objectives and limits as the manual states them, on a weight for every asset.</summary>
internal static class PlainFormulas
{
    public static double[] WeightsOf(Market market, OptimizeResult result) =>
        [.. market.Assets.Select(asset => result.Holdings.FirstOrDefault(held => held.Asset == asset).Weight)];

    public static double Value(Market market, OptimizeOptions options, double[] weights)
    {
        var (periods, perYear) = (market.Summary.Periods, market.Summary.PeriodsPerYear);
        var returns = new double[periods];
        for (var cell = 0; cell < market.Returns!.Length; cell++)
        {
            returns[cell % periods] += weights[cell / periods] * market.Returns[cell];
        }

        var (threshold, tail, wealth, peak) = (options.Marr / perYear, (1 - options.Confidence) * periods, 1.0, 1.0);
        return options.Objective switch
        {
            "sortino" => (weights.Zip(market.Means, (weight, mean) => weight * mean).Sum() - options.Marr) / Math.Sqrt(perYear * returns.Average(r => Math.Pow(Math.Min(r - threshold, 0), 2))),
            "omega" => returns.Sum(r => Math.Max(r - threshold, 0)) / returns.Sum(r => Math.Max(threshold - r, 0)),
            "cvar" => returns.Order().Select((r, rank) => -r * Math.Clamp(tail - rank, 0, 1)).Sum() / tail,
            "var" => returns.Select(r => -r).Order().ElementAt((int)Math.Ceiling((decimal)options.Confidence * periods) - 1),
            _ => returns.Max(r => 1 - ((wealth *= 1 + r) / (peak = Math.Max(peak, wealth)))),
        };
    }

    /// <summary>Turns a value so that lower is better.</summary>
    public static double Cost(OptimizeOptions options, double value) => options.Objective is "sortino" or "omega" ? -value : value;

    public static bool Allows(Market market, OptimizeOptions options, double[] weights, double slack)
    {
        var held = Array.FindAll(weights, weight => weight > 0);
        double Total(Func<string, int, double> coefficient) => market.Assets.Select((name, asset) => coefficient(name, asset) * weights[asset]).Sum();
        double Before(string name) => (double)(options.Holdings?.Amounts.FirstOrDefault(one => one.Key == name).Value ?? 0);
        return Math.Abs(held.Sum() - 1) < 1e-9
            && !(held.Length < options.MinAssets || held.Length > options.MaxAssets || held.Min() < options.MinWeight - slack || held.Max() > options.MaxWeight + slack)
            && !(Total((_, asset) => market.Means[asset]) < options.MinReturn - slack)
            && options.Groups.All(group => Total((name, _) => group.Assets.Contains(name) ? 1 : 0) is var total && total >= group.MinWeight - slack && total <= group.MaxWeight + slack)
            && !(market.Assets.Select((name, asset) => Math.Abs(weights[asset] - Before(name))).Sum() / 2 > options.MaxTurnover + slack);
    }

    /// <summary>Every way to share out so many equal steps.</summary>
    public static IEnumerable<double[]> Grid(int assets, int steps)
    {
        return Shares(assets, steps).Select(shares => Array.ConvertAll(shares, share => (double)share / steps));

        static IEnumerable<int[]> Shares(int assets, int left) =>
            assets == 1 ? [[left]] : Enumerable.Range(0, left + 1).SelectMany(first => Shares(assets - 1, left - first), (first, rest) => (int[])[first, .. rest]);
    }
}
