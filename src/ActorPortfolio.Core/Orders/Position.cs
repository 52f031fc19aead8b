namespace ActorPortfolio.Orders;

/// <summary>One asset of an order list. It can end at what it holds plus or minus whole lots, or at nothing.</summary>
/// <param name="Asset">Its name.</param>
/// <param name="Price">What a share trades at.</param>
/// <param name="Held">The shares before trading.</param>
/// <param name="Target">The weight that the optimiser chose.</param>
/// <param name="LotSize">The shares in a lot.</param>
internal sealed record Position(string Asset, decimal Price, decimal Held, double Target, decimal LotSize)
{
    public decimal LotValue => LotSize * Price;

    /// <summary>The most shares that it can end at without passing these.</summary>
    public decimal RoundDown(decimal shares) => Math.Max(0, Held + (LotsUpTo(shares) * LotSize));

    /// <summary>The fewest shares that it can end at above these.</summary>
    public decimal NextAbove(decimal shares) => Held + ((LotsUpTo(shares) + 1) * LotSize);

    /// <summary>The worth of what is bought or sold to end at these shares.</summary>
    public decimal Traded(decimal shares) => Math.Abs(shares - Held) * Price;

    /// <summary>The weight that these shares lack of the target.</summary>
    public double Shortfall(decimal shares, double wealth) => Math.Max(0, Target - ((double)(shares * Price) / wealth));

    private decimal LotsUpTo(decimal shares) => decimal.Floor((shares - Held) / LotSize);
}
