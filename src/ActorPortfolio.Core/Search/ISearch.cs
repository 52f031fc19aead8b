using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>One kind of team member on one problem: pure, thread-safe steps from state to state.</summary>
internal interface ISearch
{
    /// <summary>The values in use, under their option names.</summary>
    IReadOnlyList<KeyValuePair<string, double>> Parameters { get; }

    /// <summary>The most epochs that its own schedule runs, if it has one.</summary>
    int? Epochs { get; }

    /// <param name="random">The member's own stream.</param>
    /// <param name="leads">True for one member of the team, which may use a start that needs no luck.</param>
    MemberState Start(Rng random, bool leads);

    MemberState Advance(MemberState state);
}
