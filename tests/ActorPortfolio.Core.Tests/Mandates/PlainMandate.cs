using ActorPortfolio.Limits;
using static ActorPortfolio.Core.Tests.Mandates.Dual;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// A mandate's objective and limits as the manual states them, on the weights of every asset and then cash.
/// </summary>
internal sealed class PlainMandate
{
    private readonly OptimizeOptions options;
    private readonly RandomMandate problem;
    private readonly double[][] returns;
    private readonly double[] means;
    private readonly double[][] groups;
    private readonly double[][] scores;

    public PlainMandate(RandomMandate problem)
    {
        this.problem = problem;
        options = problem.Options;
        Names = [.. problem.Market.Assets];
        returns = problem.Returns;
        if (options.Cash is { } rate)
        {
            Names = [.. Names, "CASH"];
            returns = [.. returns, [.. Enumerable.Repeat(rate / RandomMandate.PerYear, Periods)]];
        }

        means = Array.ConvertAll(returns, column => column.Average() * RandomMandate.PerYear);
        groups = [.. options.Groups.Select(one => InOrder(one.Assets.Select(name => KeyValuePair.Create(name, 1.0))))];
        scores = [.. options.Exposures.Select(exposure => InOrder(exposure.Scores))];
        var amounts = options.Holdings?.Amounts ?? [];
        Held = InOrder(amounts.Select(held => KeyValuePair.Create(held.Key, (double)held.Value)));
        if (options.Cash is not null)
        {
            Held[^1] = options.Net - Held.Sum();
        }
    }

    public string[] Names { get; }

    public double[] Held { get; }

    /// <summary>Gilli's own weight of a shortfall, which the product works out.</summary>
    public double GilliPenalty { get; set; } = 1;

    public bool IsRatio => options.Objective is "sharpe" or "sortino" or "omega";

    private int Periods => problem.Returns[0].Length;

    public double[] InOrder(IEnumerable<KeyValuePair<string, double>> figures) =>
        Array.ConvertAll(Names, name => figures.Where(figure => figure.Key == name).Sum(figure => figure.Value));

    public (double Floor, double Cap, double BuyIn) RangeOf(int asset)
    {
        var own = options.Bounds.FirstOrDefault(given => given.Asset == Names[asset]) ?? new AssetBounds("");
        return Names[asset] == "CASH"
            ? (own.Min ?? 0, own.Max ?? 10, own.BuyIn ?? 0)
            : (own.Min ?? -options.MaxShort, own.Max ?? options.MaxWeight ?? 1, own.BuyIn ?? options.MinWeight ?? 0);
    }

    public bool MeetsCounts(Predicate<int> isHeld, Predicate<int> isTraded)
    {
        var assets = Enumerable.Range(0, problem.Market.Count).ToList();
        var held = assets.FindAll(isHeld).ConvertAll(asset => Names[asset]);
        return !(assets.FindAll(isTraded).Count > options.MaxTrades)
            && IsBetween(held.Count, options.MinAssets, options.MaxAssets)
            && options.Groups.All(one => IsBetween(held.Intersect(one.Assets).Count(), one.MinAssets, one.MaxAssets));

        static bool IsBetween(int count, int? least, int? most) => !(count < least) && !(count > most);
    }

    /// <summary>The largest breach of a limit on a sum or a risk.</summary>
    public Dual Breach(Dual[] x)
    {
        Dual worst = -1;
        Keep(Sum(x.Length, i => Abs(x[i])), null, options.MaxGross);
        Keep(Traded(x) * 0.5, null, options.MaxTurnover);
        Keep(Dot(means, x), options.MinReturn, null);
        foreach (var (group, members) in options.Groups.Zip(groups))
        {
            Keep(Dot(members, x), group.Least, group.Most);
        }

        foreach (var (exposure, own) in options.Exposures.Zip(scores))
        {
            var unit = 1 / own.Max(Math.Abs);
            Keep(Dot(own, x) * unit, exposure.Min * unit, exposure.Max * unit);
        }

        if (options.MaxRisk is { } risk)
        {
            Keep(Sqrt(Variance(Returns(x))) * (1 / risk), null, 1);
        }

        if (options.MaxTrackingError is { } error)
        {
            Keep(Sqrt(SquaredTrackingError(x)) * (1 / error), null, 1);
        }

        return worst;

        void Keep(Dual total, double? least, double? most) =>
            worst = Max(worst, Max(least is { } low ? low - total : -1, most is { } high ? total - high : -1));
    }

    /// <summary>A ratio's two parts. The ratio is the objective's value, less 1 for omega.</summary>
    public (Dual Excess, Dual Risk) Ratio(Dual[] x)
    {
        var excess = Gain(x) - (options.Marr * options.Net);
        if (options.Objective == "sharpe")
        {
            return (excess, Sqrt(Variance(Returns(x)) + Ridge(x)));
        }

        var threshold = options.Marr * options.Net / RandomMandate.PerYear;
        var shortfalls = Array.ConvertAll(AfterPenalty(x), value => Max(threshold - value, 0));
        var yearly = (double)RandomMandate.PerYear / Periods;
        return options.Objective == "omega"
            ? (excess, Sum(Periods, t => shortfalls[t]) * yearly)
            : (excess, Sqrt(Sum(Periods, t => shortfalls[t] * shortfalls[t]) * yearly));
    }

    /// <summary>A convex function that is least where an objective that is no ratio is best.</summary>
    public Dual Cost(Dual[] x)
    {
        var lambda = options.Lambda ?? 0;
        return options.Objective switch
        {
            "return" => -Gain(x),
            "variance" => Variance(Returns(x)) + Ridge(x) + Penalty(x),
            "mean-variance" => (lambda * (Variance(Returns(x)) + Ridge(x))) - ((1 - lambda) * Gain(x)),
            "yu" => Variance(Returns(x)) + Ridge(x) + ((Gain(x) - options.Marr) * (Gain(x) - options.Marr)),
            "gilli" => Variance(Returns(x)) + Ridge(x) + (GilliPenalty * Max(options.Marr - Gain(x), 0)),
            "tracking" => SquaredTrackingError(x) + Ridge(x) + Penalty(x),
            "drawdown" => DeepestLogFall(AfterPenalty(x)),
            _ => Tail(AfterPenalty(x)),
        };
    }

    /// <summary>The objective's value as <see cref="Cost"/> gives it, or as a negated ratio.</summary>
    public double CostOfValue(double value) => options.Objective switch
    {
        "return" or "sharpe" or "sortino" => -value,
        "omega" => 1 - value,
        "tracking" => value * value,
        "drawdown" => -Math.Log(1 - value),
        _ => value,
    };

    private static Dual Dot(double[] factors, Dual[] x) => Sum(x.Length, i => factors[i] * x[i]);

    private static Dual DeepestLogFall(Dual[] series)
    {
        Dual fall = 0;
        Dual deepest = 0;
        foreach (var value in series)
        {
            fall = Max(fall - Log(1 + value), 0);
            deepest = Max(deepest, fall);
        }

        return deepest;
    }

    private Dual Tail(Dual[] series)
    {
        Array.Sort(series, (a, b) => a.Value.CompareTo(b.Value));
        var mass = Math.Max((1 - options.Confidence) * Periods, 1);
        return options.Objective == "var"
            ? -series[Periods - (int)Math.Ceiling((options.Confidence * Periods) - 1e-9)]
            : Sum(Periods, t => -series[t] * (Math.Clamp(mass - t, 0, 1) / mass));
    }

    private Dual Traded(Dual[] x) => Sum(x.Length, i => Abs(x[i] - Held[i]));

    private Dual Penalty(Dual[] x) => options.TradePenalty * Traded(x);

    private Dual Gain(Dual[] x) => Dot(means, x) - Penalty(x);

    private Dual Ridge(Dual[] x) => options.L2 * Sum(x.Length, i => x[i] * x[i]);

    private Dual[] Returns(Dual[] x)
    {
        var series = new Dual[Periods];
        for (var asset = 0; asset < x.Length; asset++)
        {
            for (var period = 0; period < series.Length; period++)
            {
                series[period] += x[asset] * returns[asset][period];
            }
        }

        return series;
    }

    private Dual[] AfterPenalty(Dual[] x)
    {
        var drag = Penalty(x) * (1.0 / RandomMandate.PerYear);
        return Array.ConvertAll(Returns(x), value => value - drag);
    }

    private Dual Variance(Dual[] series)
    {
        var mean = Sum(Periods, t => series[t]) * (1.0 / Periods);
        return Sum(Periods, t => (series[t] - mean) * (series[t] - mean)) * (RandomMandate.PerYear / (Periods - 1.0));
    }

    private Dual SquaredTrackingError(Dual[] x)
    {
        Dual[] active = [.. Returns(x).Zip(problem.BenchmarkReturns, (own, index) => own - index)];
        return problem.Market.Benchmark!.IsHistorical
            ? Sum(Periods, t => active[t] * active[t]) * ((double)RandomMandate.PerYear / Periods)
            : Variance(active);
    }
}
