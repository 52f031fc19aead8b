using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

internal enum MemberKind
{
    Chain,
    Island,
}

internal static class MemberKinds
{
    /// <summary>In the order of <see cref="MemberKind"/>.</summary>
    public static string[] Names { get; } = ["chain", "island"];

    public static string Name(this MemberKind kind) => Names[(int)kind];
}

/// <summary>All that a chain or an island carries from one epoch to the next.</summary>
/// <param name="Random">Its generator.</param>
/// <param name="Epoch">The epochs it has run.</param>
/// <param name="Evaluations">The portfolios it has evaluated.</param>
/// <param name="Stall">Steps without a gain, in the search's own unit.</param>
/// <param name="Finished">Whether its own schedule is over. It then ignores epochs and migrants.</param>
/// <param name="Best">The best portfolio it has seen.</param>
/// <param name="Population">An island's individuals, best first, or a chain's one current portfolio.</param>
internal sealed record MemberState(
    Rng Random, int Epoch, long Evaluations, int Stall, bool Finished, Portfolio Best, Portfolio[] Population)
{
    /// <summary>A chain's last epoch, for traces. No search reads it.</summary>
    public Annealing? Annealing { get; init; }

    /// <summary>Before the first epoch, with a population that is best first.</summary>
    public static MemberState Initial(Rng random, long evaluations, bool finished, Portfolio[] population) =>
        new(random, Epoch: 0, evaluations, Stall: 0, finished, population[0], population);
}

/// <summary>The temperature or threshold at which a chain ended an epoch, and the share of moves accepted.</summary>
internal readonly record struct Annealing(double Temperature, double Acceptance);
