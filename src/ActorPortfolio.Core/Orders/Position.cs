namespace ActorPortfolio.Orders;

/// <summary>
/// One asset of an order list. It can end at what it holds plus or minus whole lots, or at nothing, but never on the
/// other side of nothing from its target. Short shares are negative.
/// </summary>
/// <param name="Asset">Its name.</param>
/// <param name="Price">What a share trades at.</param>
/// <param name="Held">The shares before trading.</param>
/// <param name="Target">The weight that the optimiser chose.</param>
/// <param name="LotSize">The shares in a lot.</param>
/// <param name="MaxSize">The size of weight that no trade may take it past, on its target's side.</param>
internal sealed record Position(
    string Asset,
    decimal Price,
    decimal Held,
    double Target,
    decimal LotSize,
    decimal MaxSize)
{
    public decimal LotValue => LotSize * Price;

    public bool IsShort => Target < 0;

    /// <summary>Whether it must stay as it is, because the optimiser spent no trade on it.</summary>
    public bool IsKept { get; init; }

    /// <summary>The fewest shares that it may end at: none, unless it is kept or is to be short.</summary>
    public decimal Least { get; init; }

    /// <summary>What it holds on its target's side.</summary>
    public decimal Wanted => Math.Sign(Held) == Math.Sign(Target) ? Held : 0;

    /// <summary>The most shares that it can end at without passing these, or else <see cref="Least"/>.</summary>
    public decimal RoundDown(decimal shares) => IsShort && shares >= 0 ? 0 : Math.Max(Least, WholeLotsUpTo(shares));

    /// <summary>The fewest shares that it can end at above these.</summary>
    public decimal NextAbove(decimal shares)
    {
        var next = WholeLotsUpTo(shares) + LotSize;
        return IsShort && shares < 0 ? Math.Min(0, next) : next;
    }

    /// <summary>The most shares that it can end at below these, or else <see cref="Least"/>.</summary>
    public decimal NextBelow(decimal shares) => Math.Max(Least, WholeLotsFrom(shares) - LotSize);

    /// <summary>The most shares that trading whole lots gives without passing these.</summary>
    public decimal WholeLotsUpTo(decimal shares) => Held + (decimal.Floor((shares - Held) / LotSize) * LotSize);

    /// <summary>The fewest shares that trading whole lots gives without falling below these.</summary>
    public decimal WholeLotsFrom(decimal shares) => Held + (decimal.Ceiling((shares - Held) / LotSize) * LotSize);

    /// <summary>The worth of what is bought or sold to end at these shares.</summary>
    public decimal Traded(decimal shares) => Math.Abs(shares - Held) * Price;

    /// <summary>How far the weight of these shares is below the target.</summary>
    public double Shortfall(decimal shares, double wealth) => Math.Max(0, Target - ((double)(shares * Price) / wealth));
}
