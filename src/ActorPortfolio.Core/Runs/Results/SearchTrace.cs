namespace ActorPortfolio;

/// <summary>What the members of a team did, as <see cref="OptimizeOptions.Trace"/> records it.</summary>
public sealed record SearchTrace
{
    internal SearchTrace(TraceWinner winner) => Winner = winner;

    /// <summary>The members in their order, which numbers them from 0.</summary>
    public IReadOnlyList<MemberTrace> Members { get; internal init; } = [];

    /// <summary>Up to 1,024 migrations, oldest first.</summary>
    public IReadOnlyList<TracedMigration> Migrations { get; internal init; } = [];

    /// <summary>1 if <see cref="Migrations"/> has every exchange, 2 if it has every second one, and so on.</summary>
    public int ExchangeStep { get; internal init; } = 1;

    /// <summary>Where the search's best portfolio came from.</summary>
    public TraceWinner Winner { get; internal init; }
}

/// <summary>The course of one chain or island.</summary>
public sealed record MemberTrace
{
    internal MemberTrace()
    {
    }

    /// <summary><c>chain</c> or <c>island</c>.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>The search that it ran.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>Up to 128 evenly spaced epochs from its start, and its last one.</summary>
    public IReadOnlyList<TracedEpoch> Epochs { get; internal init; } = [];

    /// <summary>All the migrants that reached it, listed or not.</summary>
    public long Received { get; internal init; }

    /// <summary>Those of them that took a place in its population.</summary>
    public long Accepted { get; internal init; }

    /// <summary>What <see cref="TraceWinner.Route"/> would be if this member found the next best portfolio.</summary>
    internal IReadOnlyList<TracedMigration> Route { get; init; } = [];
}

/// <summary>A member at the end of an epoch, before any migrants arrive. Epoch 0 is its start.</summary>
/// <param name="Epoch">The epochs that it has run.</param>
/// <param name="Evaluations">The portfolios that it has evaluated.</param>
/// <param name="Best">The best objective value that it has seen.</param>
/// <param name="Mean">The mean value of an island's population, or the value of a chain's current portfolio.</param>
/// <param name="Diversity">For an island, the mean turnover from its best portfolio to the others.</param>
/// <param name="Temperature">A chain's last temperature or threshold in the epoch.</param>
/// <param name="Acceptance">The share of its moves in the epoch that a chain accepted.</param>
public readonly record struct TracedEpoch(
    int Epoch, long Evaluations, double Best, double Mean, double? Diversity, double? Temperature, double? Acceptance);

/// <summary>A portfolio that one member sent to another.</summary>
/// <param name="Epoch">The epoch after which it was sent.</param>
/// <param name="From">The sender's number.</param>
/// <param name="To">The receiver's number.</param>
/// <param name="Value">Its objective value.</param>
/// <param name="Accepted">Whether it took a place in the receiver's population.</param>
public readonly record struct TracedMigration(int Epoch, int From, int To, double Value, bool Accepted);

/// <summary>The first finding of a search's best value. A proof may then improve on it.</summary>
/// <param name="Member">The finder's number.</param>
/// <param name="Epoch">The epoch in which it found it.</param>
/// <param name="Value">The objective value.</param>
/// <param name="Route">
/// Up to 16 migrations, oldest first: the last that gave the finder a new best value, the last before it that did so
/// for its sender, and so on.
/// </param>
public sealed record TraceWinner(int Member, int Epoch, double Value, IReadOnlyList<TracedMigration> Route);
