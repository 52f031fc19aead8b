using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Runs;

/// <summary>What all repetitions of a problem share: its model, its tuning and its bounds. Thread-safe.</summary>
internal sealed class SearchPlan
{
    private readonly MemberPlan[] members;
    private readonly Dictionary<MemberPlan, Once<ISearch>> tuned = [];

    private SearchPlan(Market market, OptimizeOptions options, Problem problem, RootSolution? root, int threads)
    {
        Root = root;
        Market = market;
        Options = options;
        Algorithm = AlgorithmTable.Of(options);
        Problem = problem;
        if (Algorithm.NeedsConvexObjective && !Problem.Objective.IsConvex)
        {
            throw new InputException(
                $"--objective {options.Objective} is not convex, so --algorithm {Algorithm.Name} cannot solve it. "
                + "Use auto or memetic.");
        }

        IsSolvedAlone = Algorithm.SolvesConvexAlone && Problem.Objective.IsConvex && Problem.Bounds.IsConvex;
        members = IsSolvedAlone ? [] : TeamBuilder.Members(Algorithm, options);
        ProofBudget = Algorithm.ProofUnder(options);
        Relaxation = new Once<Relaxed?>(Relax);
        ReferenceBound = new ReferenceBound(Problem, Relaxation, ProofBudget);

        foreach (var member in members)
        {
            var inputs = new SearchInputs(Problem, member.Parameters, Relaxation, threads);
            tuned.TryAdd(member, new Once<ISearch>(() => member.Search.Build(inputs)));
        }
    }

    /// <summary>The user's market with any cash, before any screen.</summary>
    public Market Market { get; }

    /// <summary>The user's options, with the objective's defaults filled in.</summary>
    public OptimizeOptions Options { get; }

    public Problem Problem { get; }

    public AlgorithmDefinition Algorithm { get; }

    /// <summary>Whether the relaxation is the answer, so that no team searches.</summary>
    public bool IsSolvedAlone { get; }

    /// <summary>The name of the algorithm that runs; never <c>auto</c>.</summary>
    public string AlgorithmName => IsSolvedAlone ? AlgorithmTable.ExactName : Algorithm.NameOfSearch ?? Algorithm.Name;

    public ProofBudget ProofBudget { get; }

    /// <summary>Whether a tree bounds what the search finds.</summary>
    public bool IsProved => !IsSolvedAlone && ProofBudget.AllowsAny && Problem.Objective.IsConvex;

    /// <summary>The optimum without holding limits; null for an objective that is not convex.</summary>
    public Once<Relaxed?> Relaxation { get; }

    /// <summary>The same with its duals and its time; null until it is solved.</summary>
    public RootSolution? Root { get; private set; }

    public ReferenceBound ReferenceBound { get; }

    /// <summary>Checks the options against the market, and refuses impossible limits. Tuning waits for a run.</summary>
    /// <exception cref="InputException">The options are invalid, or no portfolio meets the limits.</exception>
    public static SearchPlan Create(Market market, OptimizeOptions options, int threads = 1)
    {
        options = OptionTable.Checked(options);
        AnalyticalTuning.Check(options.Parameters);
        options = ObjectiveTable.Find(options.Objective).WithDefaults(options);
        Combinations.Check(options);
        if (options.AutoShrinkage)
        {
            options = options with { AutoShrinkage = false, Shrinkage = ShrinkageChoice.For(market, options, threads) };
        }

        market = options.WithCashIn(market);
        var (problem, root) = ModelBuilder.BuildWithRoot(market, options);
        return new SearchPlan(market, options, problem, root, threads);
    }

    /// <summary>Another objective or search under the same limits.</summary>
    /// <param name="options">This plan's options, with no limit changed.</param>
    public SearchPlan With(OptimizeOptions options)
    {
        var model = ModelBuilder.Build(Market, options);
        return Anchored(options, model, Problem.Anchor);
    }

    /// <summary>The same problem with at least some return.</summary>
    /// <param name="floor">The return.</param>
    /// <param name="anchor">A feasible portfolio that earns it.</param>
    public SearchPlan WithFloor(double floor, Portfolio anchor)
    {
        var least = Math.Max(floor, Options.MinReturn ?? floor);
        return Anchored(Options with { MinReturn = least }, Problem.Model.WithFloor(least), anchor);
    }

    public IRun Open(long seed) => Seeded(seed);

    /// <summary>The run of <see cref="Open"/>, for a caller that takes its steps one by one.</summary>
    public SeededRun Seeded(long seed)
    {
        var searches = Array.ConvertAll(members, member => tuned[member].Value);
        var team = TeamBuilder.Rules(Algorithm, Options, Problem.Model, members, searches, seed);
        return new SeededRun(this, team, searches, seed);
    }

    private SearchPlan Anchored(OptimizeOptions options, Model model, Portfolio anchor)
    {
        var problem = new Problem(model, model.Objective.Evaluate(anchor.Assets, anchor.Weights));
        return new SearchPlan(Market, options, problem, root: null, threads: 1);
    }

    private Relaxed? Relax()
    {
        if (!Problem.Objective.IsConvex)
        {
            return null;
        }

        Root ??= RootSolution.Of(Problem.Model);
        return Root.Relaxed;
    }
}
