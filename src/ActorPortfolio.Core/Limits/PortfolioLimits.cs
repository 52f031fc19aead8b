namespace ActorPortfolio.Limits;

/// <summary>The limits of a problem by asset number. Weights are also never negative and add up to 1.</summary>
/// <param name="Count">The assets in the market.</param>
/// <param name="MinAssets">The fewest held; at least as many as the cap needs.</param>
/// <param name="MaxAssets">The most held; no more than the floor allows.</param>
/// <param name="Floor">The smallest weight of a held asset.</param>
/// <param name="Cap">The largest weight.</param>
/// <param name="Rows">The minimum return and the groups.</param>
/// <param name="Turnover">The limit on trading, if any.</param>
internal sealed record PortfolioLimits(int Count, int MinAssets, int MaxAssets, double Floor, double Cap, LinearLimit[] Rows, TurnoverLimit? Turnover)
{
    /// <summary>A weight or a breach below this is rounding.</summary>
    public const double Dust = 1e-12;

    /// <summary>Whether any set of assets may be held at any small weight, which makes the feasible region convex.</summary>
    public bool IsConvex => Floor == 0 && MaxAssets >= Count;

    public bool HasLinkedLimits => Rows.Length > 0 || Turnover is not null;

    public PortfolioLimits WithoutMinimumReturn() => this with { Rows = Array.FindAll(Rows, row => row.Group is not null) };

    /// <summary>Whether weights that are within the cap also meet the counts and the floor.</summary>
    public bool AllowsHoldings(ReadOnlySpan<double> weights)
    {
        foreach (var weight in weights)
        {
            if (weight < Floor - Dust)
            {
                return false;
            }
        }

        return weights.Length >= MinAssets && weights.Length <= MaxAssets;
    }

    /// <summary>Whether a portfolio meets the rows and the turnover limit.</summary>
    public bool MeetsLinkedLimits(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        foreach (var row in Rows)
        {
            var total = row.Total(assets, weights);
            if (total < row.Least - Dust || total > row.Most + Dust)
            {
                return false;
            }
        }

        return Turnover is null || Turnover.Bought(assets, weights) <= Turnover.MostBought + Dust;
    }
}

/// <summary>Least ≤ coefficients · weights ≤ Most, with coefficients of at most 1 in size. Either side may be infinite.</summary>
/// <param name="Group">The group's name, or null for the minimum return.</param>
/// <param name="Coefficients">One for each asset.</param>
/// <param name="Least">The lower side.</param>
/// <param name="Most">The upper side.</param>
internal sealed record LinearLimit(string? Group, double[] Coefficients, double Least, double Most)
{
    public static LinearLimit MinimumReturn(double[] means, double least)
    {
        var scale = Math.Max(means.Max(Math.Abs), double.Epsilon);
        return new LinearLimit(null, Array.ConvertAll(means, mean => mean / scale), least / scale, double.PositiveInfinity);
    }

    public double Total(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            total += Coefficients[assets[i]] * weights[i];
        }

        return total;
    }
}

/// <summary>
/// Turnover as a limit on purchases. Purchases exceed sales by the cash in hand, so
/// turnover = bought − cash / 2, and assets that may no longer be held need no term of their own.
/// </summary>
/// <param name="Held">Each asset's present weight.</param>
/// <param name="Cash">What the present weights, of assets outside the market too, leave of 1.</param>
/// <param name="MostTurnover">The user's limit.</param>
internal sealed record TurnoverLimit(double[] Held, double Cash, double MostTurnover)
{
    public double MostBought { get; } = MostTurnover + (Cash / 2);

    public double Bought(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var bought = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            bought += Math.Max(weights[i] - Held[assets[i]], 0);
        }

        return bought;
    }
}
