using System.Diagnostics;
using ActorPortfolio.Exact;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Options;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search;

/// <summary>What all repetitions of a problem share: the checked problem, its tuning and its bound. Thread-safe.</summary>
internal sealed class SearchPlan
{
    private const int DefaultExchangeEvery = 4;
    private const int DefaultMemeticMembers = 2;

    private readonly Lazy<ISearch> chain;
    private readonly Lazy<ISearch> island;
    private readonly MemberKind[] members;

    private SearchPlan(Market market, OptimizeOptions options, int threads)
    {
        (Market, Options, Problem) = (market, options, Problem.Create(market, options));
        var solver = Problem.Objective.CreateRelaxation(Problem.Limits);
        if (options.Algorithm == "exact" && solver is null)
        {
            throw new InputException($"--objective {options.Objective} is not convex, so --algorithm exact cannot solve it. Use auto or memetic.");
        }

        Algorithm = options.Algorithm != "auto" ? options.Algorithm : Problem.Limits.IsConvex && solver is not null ? "exact" : "memetic";
        Relaxation = new Lazy<Relaxed?>(() =>
        {
            var started = Stopwatch.GetTimestamp();
            var relaxed = solver?.Relax([], [], null);
            (RelaxationSeconds, solver) = (Stopwatch.GetElapsedTime(started).TotalSeconds, null);
            return relaxed;
        });
        Yardstick = new Lazy<double>(ProveYardstick);
        members = ChooseMembers();
        chain = new Lazy<ISearch>(() => CreateChain(threads));
        island = new Lazy<ISearch>(() => SearchesSets
            ? new MemeticIsland(Problem, Relaxation, options.Parameters.Population ?? MemeticIsland.DefaultSize)
            : new GenpoSearch(Problem, options.Parameters));
    }

    /// <summary>The user's market, before any screen.</summary>
    public Market Market { get; }

    /// <summary>The user's options, with the objective's defaults filled in.</summary>
    public OptimizeOptions Options { get; }

    public Problem Problem { get; }

    /// <summary>The algorithm that runs; never <c>auto</c>.</summary>
    public string Algorithm { get; }

    /// <summary>The optimum without holding limits, which bounds every result; null for an objective that is not convex.</summary>
    public Lazy<Relaxed?> Relaxation { get; }

    /// <summary>The bound on the cost that the paper's methods are measured against. Its portfolio never reaches them.</summary>
    public Lazy<double> Yardstick { get; }

    public double RelaxationSeconds { get; private set; }

    /// <summary>False for the paper's methods, which get no help from the exact solver.</summary>
    public bool SearchesSets => Algorithm is "memetic" or "exact";

    /// <summary>Checks the options against the market, and refuses impossible limits. Tuning waits until a run needs it.</summary>
    /// <exception cref="InputException">The options are invalid, or no portfolio meets the limits.</exception>
    public static SearchPlan Create(Market market, OptimizeOptions options, int threads = 1)
    {
        options = OptionTable.Checked(options);
        AnalyticalTuning.Check(options.Parameters);
        return new SearchPlan(market, ObjectiveTable.Find(options.Objective).WithDefaults?.Invoke(options) ?? options, threads);
    }

    /// <summary>Whether a larger value of the named objective is better.</summary>
    public static bool Maximises(string objective) => ObjectiveTable.Find(objective).Maximises;

    public IRun Open(long seed)
    {
        var searches = Array.ConvertAll(members, kind => kind == MemberKind.Chain ? chain.Value : island.Value);
        var parameters = Options.Parameters;
        var migration = new Migration(parameters.Topology, members.Length > 1 ? parameters.ExchangeEvery ?? DefaultExchangeEvery : 1, parameters.Migrants, parameters.Replacement);

        // The number of local optima grows with the holdings and with the market, and so does the wait for a better one.
        var patience = SearchesSets ? parameters.Patience ?? Math.Min(4 + (Math.Min(Problem.Limits.MaxAssets, 40) * Math.ILogB(Problem.Count) / 12), Problem.Objective.MostPatience) : (int?)null;
        var scheduled = SearchesSets ? null : searches.Max(search => search.Epochs);
        var team = new TeamRules(members, migration, patience, Options.Epochs, Options.TimeLimit, Options.Epochs < scheduled ? Options.Epochs : scheduled);
        return new SeededRun(this, team, searches, seed);
    }

    private double ProveYardstick()
    {
        var mostNodes = Options.Parameters.ProofNodes;
        if (Relaxation.Value is not { } root || Problem.Limits.IsConvex || mostNodes == 0)
        {
            return Relaxation.Value?.Bound ?? double.NegativeInfinity;
        }

        var proof = new Proof(Problem, root, new MemeticChain(Problem, Relaxation).Start(Rng.For(0, 0), leads: true).Best, mostNodes ?? long.MaxValue);
        while (!proof.IsOver && (mostNodes is not null || proof.Epochs < Proof.DefaultEpochs))
        {
            proof.Advance();
        }

        return proof.Bound;
    }

    private MemberKind[] ChooseMembers()
    {
        if (Algorithm == "exact" && Problem.Limits.IsConvex)
        {
            return [];
        }

        var memetic = Options.Chains is null or 0 && Options.Islands is null or 0 ? DefaultMemeticMembers : 0;
        var chains = Options.Chains ?? (SearchesSets ? memetic : Algorithm == "genpo" ? 0 : 1);
        var islands = Options.Islands ?? (SearchesSets ? memetic : Algorithm == "genpo" ? 1 : 0);
        if (chains + islands == 0)
        {
            throw new InputException("The team has no members. Give --chains or --islands a number above 0.");
        }

        // Kinds alternate, so that in a ring each hears from the other.
        List<MemberKind> kinds = [];
        for (var i = 0; i < Math.Max(chains, islands); i++)
        {
            kinds.AddRange(i >= islands ? [MemberKind.Chain] : i >= chains ? [MemberKind.Island] : [MemberKind.Chain, MemberKind.Island]);
        }

        return [.. kinds];
    }

    private ISearch CreateChain(int threads) => Algorithm switch
    {
        "memetic" or "exact" => new MemeticChain(Problem, Relaxation),
        "ta" => new ChainSearch<ThresholdRule>(Problem, ThresholdSequence.Generate(Problem, Options.Parameters)),
        "taipo" => new ChainSearch<ThresholdRule>(Problem, AnalyticalTuning.Tolerances(AnalyticalTuning.Temperatures(Problem, Options.Parameters, threads), Options.Parameters)),
        _ => new ChainSearch<MetropolisRule>(Problem, AnalyticalTuning.Temperatures(Problem, Options.Parameters, threads)),
    };
}
