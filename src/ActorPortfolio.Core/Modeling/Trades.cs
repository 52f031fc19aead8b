namespace ActorPortfolio.Modeling;

/// <summary>
/// Trading from the present holdings, in terms of purchases alone. Purchases exceed sales by the cash in hand, so
/// turnover is purchases plus a constant, and assets that may no longer be held need no term of their own.
/// </summary>
/// <param name="Held">Each asset's present weight.</param>
/// <param name="Offset">What turnover is above the sum of every asset's <see cref="Bought(double, double)"/>.</param>
internal sealed record Trades(double[] Held, double Offset)
{
    /// <summary>What is bought to reach a weight, less what reaching zero would take: covering a short.</summary>
    public static double Bought(double weight, double held) =>
        held >= 0 ? Math.Max(weight - held, 0) : Math.Max(weight, held);

    public double Turnover(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var turnover = Offset;
        for (var i = 0; i < assets.Length; i++)
        {
            turnover += Bought(weights[i], Held[assets[i]]);
        }

        return turnover;
    }
}

/// <summary>What an objective pays in a year for trading.</summary>
/// <param name="Trades">The trading.</param>
/// <param name="PerTurnover">Twice the rate on each unit traded: a unit of turnover is a sale and a purchase.</param>
internal sealed record TradePenalty(Trades Trades, double PerTurnover)
{
    /// <summary>The part that no weight changes.</summary>
    public double Constant => PerTurnover * Trades.Offset;

    public double Of(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        PerTurnover * Trades.Turnover(assets, weights);
}
