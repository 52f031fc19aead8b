namespace ActorPortfolio.Limits;

/// <summary>The portfolio that is held before trading.</summary>
/// <param name="Unit">What the amounts count.</param>
/// <param name="Amounts">The amount of each asset, by name.</param>
public sealed record CurrentHoldings(HoldingUnit Unit, IReadOnlyList<KeyValuePair<string, decimal>> Amounts);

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
