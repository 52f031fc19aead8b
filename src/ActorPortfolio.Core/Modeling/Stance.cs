namespace ActorPortfolio.Modeling;

/// <summary>
/// What a portfolio does with an asset. Once every asset has a stance, only a convex problem is left. Several flags
/// together are the stances that are still open.
/// </summary>
[Flags]
internal enum Stance : byte
{
    None = 0,

    /// <summary>Not held.</summary>
    Out = 1,

    /// <summary>Held at its present weight. Only a limit on the number of trades sets this apart.</summary>
    Kept = 2,

    /// <summary>From its buy-in up to its cap.</summary>
    Long = 4,

    /// <summary>Sold short by at least its buy-in.</summary>
    Short = 8,

    /// <summary>The stances that leave the weight to the solver.</summary>
    Free = Long | Short,
}

/// <summary>A limit on how many of some assets are held, or traded.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Members">The assets, ascending.</param>
/// <param name="Least">The fewest.</param>
/// <param name="Most">The most.</param>
internal sealed record CountLimit(string Name, int[] Members, int Least, int Most)
{
    public CountKind Kind { get; init; }

    /// <summary>What the user's own figure is above the count: the trades of assets that may not be held.</summary>
    public int Offset { get; init; }

    /// <summary>By how many a count breaks it.</summary>
    public int Breach(int count) => Math.Max(Least - count, 0) + Math.Max(count - Most, 0);
}

internal enum CountKind
{
    Holdings,
    Group,
    Trades,
}
