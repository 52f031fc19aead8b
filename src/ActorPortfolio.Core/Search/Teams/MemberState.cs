using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Teams;

internal enum MemberKind
{
    Chain,
    Island,
}

/// <summary>A feasible portfolio inside a search. Its arrays are never changed, so states may share it.</summary>
/// <param name="Assets">The held assets, ascending.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="Cost">The objective, turned so that lower is better.</param>
internal sealed record Candidate(int[] Assets, double[] Weights, double Cost)
{
    public double WeightOf(int asset) => Array.BinarySearch(Assets, asset) is >= 0 and var place ? Weights[place] : 0;

    public bool SameAs(Candidate other) =>
        Assets.AsSpan().SequenceEqual(other.Assets) && Weights.AsSpan().SequenceEqual(other.Weights);
}

/// <summary>All that a chain or an island carries from one epoch to the next.</summary>
/// <param name="Random">Its generator.</param>
/// <param name="Epoch">The epochs it has run.</param>
/// <param name="Evaluations">The portfolios it has evaluated.</param>
/// <param name="Stall">Steps without a gain, in the search's own unit.</param>
/// <param name="Finished">Whether its own schedule is over. It then ignores epochs and migrants.</param>
/// <param name="Best">The best portfolio it has seen.</param>
/// <param name="Population">An island's individuals, best first, or a chain's one current portfolio.</param>
internal sealed record MemberState(Rng Random, int Epoch, long Evaluations, int Stall, bool Finished, Candidate Best, Candidate[] Population);

/// <summary>What the barrier needs to know of a member.</summary>
/// <param name="Epoch">The epochs it has run.</param>
/// <param name="Evaluations">The portfolios it has evaluated.</param>
/// <param name="Finished">Whether its own schedule is over.</param>
/// <param name="Offered">Its best portfolios, best first; never empty.</param>
internal sealed record MemberReport(int Epoch, long Evaluations, bool Finished, Candidate[] Offered);
