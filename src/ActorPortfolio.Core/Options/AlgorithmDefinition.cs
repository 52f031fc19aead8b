using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Search;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Options;

/// <summary>What a team's members are built from.</summary>
/// <param name="Problem">The model, and a feasible portfolio.</param>
/// <param name="Parameters">The user's finer settings.</param>
/// <param name="Relaxation">The optimum without holding limits; null for an objective that is not convex.</param>
/// <param name="Threads">The threads that tuning may use.</param>
internal sealed record SearchInputs(
    Problem Problem,
    SearchParameters Parameters,
    Once<Relaxed?> Relaxation,
    int Threads);

/// <summary>The search that one kind of member runs.</summary>
/// <param name="Name">Its name in traces and team files.</param>
/// <param name="Options">The options that it reads, which a member of a team file may set for itself.</param>
/// <param name="Build">Tunes it for a problem.</param>
internal sealed record MemberSearch(string Name, string[] Options, Func<SearchInputs, ISearch> Build);

/// <summary>All that the product knows of one algorithm. No other code tells algorithms apart by name.</summary>
internal sealed record AlgorithmDefinition
{
    /// <summary>The value of <c>--algorithm</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The search that the team's chains run.</summary>
    public required MemberSearch Chain { get; init; }

    /// <summary>The search that the team's islands run.</summary>
    public required MemberSearch Island { get; init; }

    public int DefaultChains { get; init; }

    public int DefaultIslands { get; init; }

    /// <summary>
    /// Whether it searches sets of assets whose weights are solved exactly. The paper's methods do not: they get no
    /// help from a solver, and the proof only measures them.
    /// </summary>
    public bool SearchesSets { get; init; }

    /// <summary>What its proof may spend where neither <c>--proof-nodes</c> nor <c>--gap</c> says.</summary>
    public required ProofBudget Proof { get; init; }

    /// <summary>The same under some options. Either of the two takes the place of the usual budget.</summary>
    public ProofBudget ProofUnder(OptimizeOptions options)
    {
        var usual = options.Gap is null ? Proof : ProofBudget.Unlimited;
        var budget = options.Parameters.ProofNodes is { } nodes ? ProofBudget.OfNodes(nodes) : usual;

        // The cost of tracking is the square of the error, whose gap is meant.
        var gap = options.Gap ?? 0;
        return budget.UpTo(ObjectiveTable.Tracks(options.Objective) ? gap * (2 + gap) : gap);
    }

    /// <summary>Whether it leaves a convex problem to the exact solver, with no search.</summary>
    public bool SolvesConvexAlone { get; init; }

    /// <summary>Whether it refuses an objective that cannot be proved.</summary>
    public bool NeedsConvexObjective { get; init; }

    /// <summary>The name in results where a team searched, if not its own.</summary>
    public string? NameOfSearch { get; init; }

    /// <summary>Whether it is one of the paper's annealing chains, which experiments also compare apart.</summary>
    public bool IsPaperChain => !SearchesSets && DefaultChains > 0;

    /// <summary>The kinds of member that bear its name, which is how a team file asks for them.</summary>
    public MemberKind[] OwnKinds => Array.FindAll([MemberKind.Chain, MemberKind.Island], IsOwn);

    public MemberSearch SearchOf(MemberKind kind) => kind == MemberKind.Chain ? Chain : Island;

    private bool IsOwn(MemberKind kind) => SearchOf(kind).Name == Name;
}
