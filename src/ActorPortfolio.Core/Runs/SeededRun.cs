using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using static System.FormattableString;

namespace ActorPortfolio.Runs;

/// <summary>One repetition of a plan: its team's steps, then the phase that bounds their answer.</summary>
internal sealed class SeededRun(SearchPlan plan, TeamRules team, ISearch[] searches, long seed) : IRun
{
    /// <summary>Only a search without a schedule has a start that needs no luck.</summary>
    private readonly int leader = Math.Max(0, Array.FindIndex(searches, search => search.Epochs is null));

    private RunProof? proof;

    public TeamRules Team => team;

    public RunProof? Proof => plan is { Algorithm.SearchesSets: true, IsProved: true }
        ? proof ??= new RunProof(plan.Problem, plan.Relaxation, plan.ProofBudget, team, InterimOf)
        : null;

    public MemberState Start(int member) => searches[member].Start(Rng.For(seed, member + 1), member == leader);

    public MemberState Advance(int member, MemberState state) => searches[member].Advance(state);

    public double ValueOf(double cost) => plan.Problem.Objective.ValueOf(cost);

    public OptimizeResult Finish(TeamProgress progress, RunControl control)
    {
        var rule = ObjectiveTable.Find(plan.Options.Objective).Ties(plan.Options);
        var solution = Prove(progress, control, control.Interim);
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
    public Solution Prove(TeamProgress progress, RunControl control, Action<OptimizeResult>? hearInterim = null)
    {
        var root = plan.Relaxation.Value;
        var bound = root?.Bound ?? double.NegativeInfinity;
        if (plan.IsSolvedAlone)
        {
            progress = progress with { Best = root?.Portfolio, Evaluations = 1, Seconds = plan.Root?.Seconds ?? 0 };
        }
        else if (Proof?.Begin(progress) is { Proof: not null } proving)
        {
            using var threads = new ComputeThreads(proving.StoppedBy is null ? control.Threads : 1);
            var phase = new ProofPhase(Proof, proving, threads, control.Cancellation);
            progress = TeamRunner.Drive(this, phase, control);
            bound = Math.Max(bound, phase.Bound);
        }
        else if (plan is { Algorithm.SearchesSets: false, IsProved: true }
            && progress.StoppedBy == StopReason.Completed)
        {
            (progress, bound) = AwaitReference(progress, bound, control, hearInterim);
        }

        // The open nodes may be many, and a frontier keeps its solutions.
        return new Solution(progress.Best ?? plan.Problem.Anchor, bound, progress with { Proof = null });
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

    /// <summary>A short wait is left out of the time limit, so that all repetitions get the same bound.</summary>
    private (TeamProgress Progress, double Bound) AwaitReference(
        TeamProgress searched, double rootBound, RunControl control, Action<OptimizeResult>? hearInterim)
    {
        var isLong = plan.ProofBudget.IsLong;
        var timeLimit = isLong ? team.TimeLimit : null;
        var phase = new ReferencePhase(plan.ReferenceBound, searched, timeLimit, control.Cancellation);
        var progress = TeamRunner.Drive(this, phase, control with { Progress = Report });
        return (progress, BoundSoFar());

        double BoundSoFar() => Math.Max(rootBound, phase.Bound);

        void Report(RunStatus status)
        {
            if (isLong && phase.Progress is { StoppedBy: null, Best: { } best })
            {
                hearInterim?.Invoke(InterimOf(searched, best, BoundSoFar()));
            }

            control.Progress?.Invoke(status);
        }
    }

    private OptimizeResult InterimOf(TeamProgress progress, ProofState state) =>
        InterimOf(progress, state.Best, state.Bound);

    private OptimizeResult InterimOf(TeamProgress progress, Portfolio best, double bound) =>
        ResultOf(new Solution(best, bound, progress with { StoppedBy = StopReason.Interrupted }));

    /// <summary>Warnings and not errors, since other cells of an experiment may use these options.</summary>
    private IEnumerable<string> IdleOptions(SearchTrace? trace)
    {
        if (plan.Options.Trace && trace is null)
        {
            yield return "--trace has nothing to show where the exact solver needs no search, or where a point of "
                + "--spacing risk comes from several. Give --algorithm memetic for the first, and --spacing return "
                + "for the second.";
        }

        if (plan.Options.Gap is not null && plan.Problem.Objective is { IsConvex: false } or RuleObjective)
        {
            yield return $"--gap changes nothing, since --objective {plan.Options.Objective} has no bound to prove. "
                + "Leave it out.";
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
