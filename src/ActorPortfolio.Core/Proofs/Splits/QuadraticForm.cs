using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>One side of an asset. Its variable is the size of the position, which is zero or within a range.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="Side"><see cref="Stance.Long"/> or <see cref="Stance.Short"/>.</param>
/// <param name="Floor">The least size if it is held.</param>
/// <param name="Cap">The largest size.</param>
/// <param name="IsCounted">False for cash, which needs no decision.</param>
internal readonly record struct Column(int Asset, Stance Side, double Floor, double Cap, bool IsCounted)
{
    public double Sign => Side == Stance.Long ? 1 : -1;
}

/// <summary>Least ≤ Σ slope · size ≤ Most, with a slope for each column.</summary>
internal sealed record FormRow(double[] Slopes, double Least, double Most)
{
    /// <summary>Above zero, it is no limit, and a breach b costs b² / (2 · Softness).</summary>
    public double Softness { get; init; }

    /// <summary>If finite, it is no limit, and a unit of breach costs this much.</summary>
    public double MostPrice { get; init; } = double.PositiveInfinity;
}

/// <summary>
/// A moment objective under its limits, as the one kind of problem that the perspective bound knows: minimise the level
/// Unit·x'Σx + Slopes'·sizes + Constant over columns, under linear rows and a count. The cost never falls as the level
/// rises. What does not fit is relaxed, so a bound on the form holds for the model.
/// </summary>
internal sealed record QuadraticForm
{
    /// <summary>The first row is an equation: the budget, or a ratio's excess return.</summary>
    public const int NormalRow = 0;

    public required CovarianceMatrix Covariance { get; init; }

    /// <summary>A good portfolio. It sets scales and tangents, and no bound's truth depends on it.</summary>
    public required Portfolio Guide { get; init; }

    /// <summary>Makes the guide's variance 1, so that one tolerance suits every market.</summary>
    public required double Unit { get; init; }

    /// <summary>By asset, the long side first.</summary>
    public required Column[] Columns { get; init; }

    public required double[] Slopes { get; init; }

    public required double Constant { get; init; }

    public required FormRow[] Rows { get; init; }

    /// <summary>The fewest counted columns that are held.</summary>
    public required int FewestHeld { get; init; }

    public required int MostHeld { get; init; }

    /// <summary>
    /// Null but for a ratio. Its sizes are scaled to a fixed excess return, so the true floors and caps move with the
    /// sum of the weights. These are the same columns, with their ranges as shares of that sum.
    /// </summary>
    public Column[]? Shares { get; init; }

    /// <summary>Whether the model has limits or kinks that only the plain relaxation sees in full.</summary>
    public required bool OmitsLimits { get; init; }

    /// <summary>The least cost of a portfolio at or above some level.</summary>
    public required Func<double, double> CostOf { get; init; }

    public bool IsLongOnly => Array.TrueForAll(Columns, column => column.Side == Stance.Long);

    /// <summary>The most assets that a feasible portfolio holds, cash included.</summary>
    public int MostAssets => MostHeld + Columns.Count(column => !column.IsCounted);

    /// <summary>Whether every counted column has a buy-in, without which it could count as held at no size.</summary>
    public bool HasBuyIns => Array.TrueForAll(Columns, column => column.Floor > 0 || !column.IsCounted);

    /// <summary>Whether buy-ins take most of the guide's weight.</summary>
    public bool BuyInsCrowd()
    {
        var buyIns = Columns.Where((_, column) => GuideSize(column) > 0).Sum(column => column.Floor);
        return HasBuyIns && buyIns > Guide.Weights.Sum(Math.Abs) / 2;
    }

    /// <summary>A level from which every cost is at least some figure, and hardly more than the lowest such.</summary>
    public double LevelOf(double cost)
    {
        var low = -1.0;
        var high = 1.0;
        while (CostOf(high) < cost && double.IsFinite(high))
        {
            high *= 2;
        }

        while (CostOf(low) >= cost && double.IsFinite(low))
        {
            low *= 2;
        }

        if (double.IsInfinity(low))
        {
            return low;
        }

        for (var halving = 0; halving < 60 && double.IsFinite(high); halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = CostOf(middle) >= cost ? (low, middle) : (middle, high);
        }

        return high;
    }

    /// <summary>The size of a column in the guide.</summary>
    public double GuideSize(int column) => Math.Max(Columns[column].Sign * Guide.WeightOf(Columns[column].Asset), 0);
}
