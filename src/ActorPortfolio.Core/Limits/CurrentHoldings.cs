namespace ActorPortfolio.Limits;

/// <summary>The portfolio that is held before trading.</summary>
/// <param name="Unit">What the amounts count.</param>
/// <param name="Amounts">The amount of each asset, by name. A short position's is negative.</param>
public sealed record CurrentHoldings(HoldingUnit Unit, IReadOnlyList<KeyValuePair<string, decimal>> Amounts)
{
    /// <summary>Whether these are weights of a known wealth, which stand as they are whatever they add up to.</summary>
    internal bool IsDerived { get; init; }

    internal bool HasShorts => Amounts.Any(held => held.Value < 0);
}

/// <summary>What an amount in <see cref="CurrentHoldings"/> counts.</summary>
public enum HoldingUnit
{
    /// <summary>Fractions of the portfolio. What they leave of 1 is cash.</summary>
    Weight,

    /// <summary>Numbers of shares, valued at the last prices.</summary>
    Shares,

    /// <summary>Amounts of money.</summary>
    Value,
}
