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
}

/// <summary>
/// A limit that links the assets: Least ≤ Σ (slope · weight + PurchaseSlope · purchase) ≤ Most, where a purchase is
/// what an asset weighs above its present holding. Either side may be infinite.
/// </summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Name">What messages call it: an option, or a group's name.</param>
/// <param name="Slopes">One for each asset, scaled to at most 1 in size, with or without the purchase slope.</param>
/// <param name="Least">The lower side.</param>
/// <param name="Most">The upper side.</param>
internal sealed record Row(RowKind Kind, string Name, double[] Slopes, double Least, double Most)
{
    /// <summary>Never negative, and only on a row with no lower side, which keeps it convex, and no slopes.</summary>
    public double PurchaseSlope { get; private init; }

    /// <summary>Whether its slopes change at the present holdings.</summary>
    public bool IsKinked => PurchaseSlope != 0;

    /// <summary>What the user's own figure is above the row's total.</summary>
    public double Offset { get; private init; }

    public static Row Budget(Bounds bounds)
    {
        var ones = new double[bounds.Count];
        ones.AsSpan().Fill(1);
        return new Row(RowKind.Budget, "the budget", ones, bounds.Budget, bounds.Budget);
    }

    /// <summary>A linear limit in the user's units, scaled so that one tolerance suits every row.</summary>
    public static Row Scaled(RowKind kind, string name, double[] slopes, double least, double most)
    {
        var scale = Math.Max(slopes.Max(Math.Abs), double.Epsilon);
        return new Row(kind, name, Array.ConvertAll(slopes, slope => slope / scale), least / scale, most / scale);
    }

    /// <summary>
    /// Turnover as a limit on purchases. Purchases exceed sales by the cash in hand, so turnover is purchases less half
    /// the cash, and assets that may no longer be held need no term of their own.
    /// </summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="count">The number of assets.</param>
    /// <param name="cash">What the present weights, of assets outside the market too, leave of the budget.</param>
    /// <param name="most">The largest turnover.</param>
    public static Row Turnover(string name, int count, double cash, double most) =>
        new(RowKind.Turnover, name, new double[count], double.NegativeInfinity, most + (cash / 2))
        {
            PurchaseSlope = 1,
            Offset = -cash / 2,
        };

    /// <summary>The upper side for +1, and the lower one for −1.</summary>
    public double Side(int side) => side > 0 ? Most : Least;
}
