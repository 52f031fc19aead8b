namespace ActorPortfolio.Modeling;

/// <summary>What a row stands for. Engines treat all kinds alike; only explanations tell them apart.</summary>
internal enum RowKind
{
    /// <summary>Any limit that needs no explanation of its own.</summary>
    General,

    Budget,
    Return,
    Group,
    Turnover,
    Exposure,
    Gross,
}

/// <summary>
/// A limit that links the assets: Least ≤ Σ (slope · weight + PurchaseSlope · purchase + ShortSlope · short) ≤ Most.
/// A purchase is what an asset weighs above its present holding, and a short what it weighs below zero. Either side may
/// be infinite.
/// </summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Name">What messages call it: an option, or a group's name.</param>
/// <param name="Slopes">One for each asset, scaled to at most 1 in size, with or without the purchase slope.</param>
/// <param name="Least">The lower side.</param>
/// <param name="Most">The upper side.</param>
internal sealed record Row(RowKind Kind, string Name, double[] Slopes, double Least, double Most)
{
    /// <summary>Never negative, and only on a row with no lower side, which keeps it convex.</summary>
    public double PurchaseSlope { get; private init; }

    /// <inheritdoc cref="PurchaseSlope"/>
    public double ShortSlope { get; private init; }

    /// <summary>Whether its slopes change at the present holdings, or at zero.</summary>
    public bool IsKinked => PurchaseSlope != 0 || ShortSlope != 0;

    /// <summary>What a unit of the row's total is in the user's own figure.</summary>
    public double Unit { get; private init; } = 1;

    /// <summary>The user's own figure at a total of zero.</summary>
    public double Offset { get; private init; }

    /// <summary>What messages call it, with its kind where its name is the user's.</summary>
    public string Title => Kind switch
    {
        RowKind.Group => $"group '{Name}'",
        RowKind.Exposure => $"exposure '{Name}'",
        _ => Name,
    };

    public static Row Budget(Bounds bounds)
    {
        var ones = new double[bounds.Count];
        ones.AsSpan().Fill(1);
        return new Row(RowKind.Budget, "the budget", ones, bounds.Budget, bounds.Budget);
    }

    /// <summary>A linear limit in the user's units, scaled so that one tolerance suits every row.</summary>
    public static Row Scaled(RowKind kind, string name, double[] slopes, double least, double most)
    {
        var largest = slopes.Max(Math.Abs);
        var scale = largest > 0 ? largest : 1;
        var scaled = Array.ConvertAll(slopes, slope => slope / scale);
        return new Row(kind, name, scaled, least / scale, most / scale) { Unit = scale };
    }

    /// <summary>Turnover as a limit on purchases.</summary>
    public static Row Turnover(string name, Trades trades, double most) =>
        new(RowKind.Turnover, name, new double[trades.Held.Length], double.NegativeInfinity, most - trades.Offset)
        {
            PurchaseSlope = 1,
            Offset = trades.Offset,
        };

    /// <summary>Σ|weight| as a limit on shorts: it is the budget and twice those.</summary>
    public static Row Gross(string name, Bounds bounds, double most) =>
        new(RowKind.Gross, name, new double[bounds.Count], double.NegativeInfinity, (most - bounds.Budget) / 2)
        {
            ShortSlope = 1,
            Unit = 2,
            Offset = bounds.Budget,
        };

    /// <summary>
    /// A floor on a return after the penalty on trades, which is a cap on the penalty less the return.
    /// </summary>
    public static Row ReturnAfter(TradePenalty penalty, string name, double[] means, double least)
    {
        var scale = means.Max(Math.Abs) + penalty.PerTurnover;
        var slopes = Array.ConvertAll(means, mean => -mean / scale);
        return new Row(RowKind.Return, name, slopes, double.NegativeInfinity, -(least + penalty.Constant) / scale)
        {
            PurchaseSlope = penalty.PerTurnover / scale,
        };
    }

    /// <summary>The user's own figure at some total.</summary>
    public double FigureOf(double total) => (total * Unit) + Offset;

    /// <summary>The same row with another upper side, in the user's units.</summary>
    public Row UpTo(double figure) => this with { Most = (figure - Offset) / Unit };

    /// <summary>The upper side for +1, and the lower one for −1.</summary>
    public double Side(int side) => side > 0 ? Most : Least;
}
