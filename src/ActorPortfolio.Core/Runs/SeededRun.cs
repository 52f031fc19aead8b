using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using static System.FormattableString;

namespace ActorPortfolio.Runs;

/// <summary>One repetition of a plan: its team's steps, then the phase that bounds their answer.</summary>
internal sealed class SeededRun(SearchPlan plan, TeamRules team, ISearch[] searches, long seed) : IRun
{
    /// <summary>Only a search without a schedule has a start that needs no luck.</summary>
    private readonly int leader = Math.Max(0, Array.FindIndex(searches, search => search.Epochs is null));

    public TeamRules Team => team;

    public MemberState Start(int member) => searches[member].Start(Rng.For(seed, member + 1), member == leader);

    public MemberState Advance(int member, MemberState state) => searches[member].Advance(state);

    public double ValueOf(double cost) => plan.Problem.Objective.ValueOf(cost);

    public OptimizeResult Finish(TeamProgress progress, RunControl control)
    {
        var rule = ObjectiveTable.Find(plan.Options.Objective).Ties(plan.Options);
        var solution = Prove(progress, control);
        return ResultOf(TieBreak.Apply(rule, plan, solution, seed, control));
    }

    /// <summary>The team's search on this machine. Its answer is never worse than the plan's anchor.</summary>
    public TeamProgress Search(RunControl control)
    {
        using var threads = new ComputeThreads(Math.Min(control.Threads, searches.Length));
        var search = new SearchPhase(this, TeamRunner.Begin(this, threads), threads, observe: null);
        var progress = TeamRunner.Drive(this, search, control);
        var anchor = plan.Problem.Anchor;
        return progress.Best?.Cost <= anchor.Cost ? progress : progress with { Best = anchor };
    }

    /// <summary>The search and its proof, with ties left as they fall.</summary>
    public Solution Solve(RunControl control) => Prove(Search(control), control);

    /// <summary>Bounds the best portfolio of an ended search, which a proof may also improve.</summary>
    public Solution Prove(TeamProgress progress, RunControl control)
    {
        var root = plan.Relaxation.Value;
        var bound = root?.Bound ?? double.NegativeInfinity;
        if (plan.IsSolvedAlone)
        {
            progress = progress with { Best = root?.Portfolio, Evaluations = 1, Seconds = plan.Root?.Seconds ?? 0 };
        }
        else if (BoundingPhase(progress) is { } phase)
        {
            progress = TeamRunner.Drive(this, phase, control);
            bound = Math.Max(bound, phase.Bound);
        }

        return new Solution(progress.Best ?? plan.Problem.Anchor, bound, progress);
    }

    public OptimizeResult ResultOf(Solution solution)
    {
        var result = ResultBuilder.Build(plan, solution.Progress with { Best = solution.Best }, solution.Bound);
        var trace = solution.Progress.Trace;
        return result with
        {
            Seed = seed,
            Parameters = AllParameters(),
            Trace = trace,
            Warnings = [.. result.Warnings, .. IdleOptions(trace)],
        };
    }

    /// <summary>Null where the relaxation's bound is all that the run gets.</summary>
    private IPhase? BoundingPhase(TeamProgress progress)
    {
        var wasCutShort = progress.StoppedBy != StopReason.Completed;
        if (wasCutShort || !plan.ProofBudget.AllowsAny || plan.Relaxation.Value is not { } root)
        {
            return null;
        }

        if (!plan.Algorithm.SearchesSets)
        {
            return new ReferencePhase(plan.ReferenceBound, progress);
        }

        var proof = new Proof(plan.Problem.Model, root, progress.Best ?? plan.Problem.Anchor, plan.ProofBudget);
        return new ProofPhase(proof, team, progress);
    }

    /// <summary>Warnings and not errors, since other cells of an experiment may use these options.</summary>
    private IEnumerable<string> IdleOptions(SearchTrace? trace)
    {
        if (plan.Options.Trace && trace is null)
        {
            yield return "--trace has nothing to show where the exact solver needs no search, or where a point of "
                + "--spacing risk comes from several. Give --algorithm memetic for the first, and --spacing return "
                + "for the second.";
        }

        var choosesMigrants = team.Migration is not { Topology: Topology.Ring, Emigrants: Emigrants.Best };
        if (choosesMigrants && searches.Length < 2)
        {
            yield return "--topology and --emigrants change nothing without a team of two or more. Name an "
                + "--algorithm that searches, and give --chains or --islands.";
        }
    }

    private List<KeyValuePair<string, double>> AllParameters()
    {
        List<KeyValuePair<string, double>> parameters = [];
        if (searches.Length > 1)
        {
            var chains = team.Members.Count(kind => kind == MemberKind.Chain);
            parameters.Add(new("chains", chains));
            parameters.Add(new("islands", searches.Length - chains));
            parameters.Add(new("exchange-every", team.Migration.Every));
            parameters.Add(new("migrants", team.Migration.Migrants));
        }

        if (!plan.IsSolvedAlone)
        {
            if (team.Patience is { } patience)
            {
                parameters.Add(new("patience", patience));
            }

            parameters.AddRange(searches.Distinct().SelectMany(ParametersOf));
        }

        parameters.AddRange(plan.Problem.Objective.Parameters);
        parameters.AddRange(plan.Market.Estimation.Parameters);
        if (plan.Options.Shrinkage is { } shrinkage)
        {
            parameters.Add(new("shrinkage", shrinkage));
        }

        return parameters;
    }

    /// <summary>The members of a team file differ, so each name says which is the first to use the value.</summary>
    private IEnumerable<KeyValuePair<string, double>> ParametersOf(ISearch search)
    {
        var prefix = plan.Options.Team.Count > 0 ? Invariant($"member{Array.IndexOf(searches, search)}.") : "";
        return search.Parameters.Select(used => KeyValuePair.Create(prefix + used.Key, used.Value));
    }
}
