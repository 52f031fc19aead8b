using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Teams;

/// <summary>What the barrier remembers of a run. With the members' states it is a complete checkpoint.</summary>
/// <param name="Epoch">The epochs that the team has run.</param>
/// <param name="Evaluations">The members' evaluations together.</param>
/// <param name="Seconds">The search time so far.</param>
/// <param name="Best">The best portfolio of any member.</param>
/// <param name="GiveUpEpoch">When a team with patience stops, unless its best portfolio improves before.</param>
/// <param name="Gains">The cost at each exchange that saw a gain, thinned to a few dozen.</param>
/// <param name="StoppedBy">Null while the team goes on.</param>
internal sealed record TeamProgress(
    int Epoch,
    long Evaluations,
    double Seconds,
    Portfolio? Best,
    int GiveUpEpoch,
    CostPoint[] Gains,
    StopReason? StoppedBy)
{
    public static TeamProgress Initial { get; } =
        new(Epoch: 0, Evaluations: 0, Seconds: 0, Best: null, GiveUpEpoch: 0, Gains: [], StoppedBy: null);

    /// <summary>What the members have done so far, where the team is traced.</summary>
    public SearchTrace? Trace { get; init; }

    /// <summary>
    /// Null until the search has ended and its proof begun. The other figures then include the proof's.
    /// </summary>
    public ProofState? Proof { get; init; }
}

internal readonly record struct CostPoint(long Evaluations, double Cost);

/// <summary>A run at a barrier, after its migrants have arrived.</summary>
internal sealed record TeamSnapshot(TeamProgress Progress, MemberState[] Members)
{
    /// <summary>The migrants of this very barrier. A run can go on without them.</summary>
    public Transfer[] Transfers { get; init; } = [];
}

/// <summary>A migrant's journey between two members, and whether it took a place in the population.</summary>
internal readonly record struct Transfer(int Epoch, int From, int To, double Cost, bool Accepted)
{
    public TracedMigration Traced(IRun run) => new(Epoch, From, To, run.ValueOf(Cost), Accepted);
}
