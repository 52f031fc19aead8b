using ActorPortfolio.Modeling;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs;

/// <summary>A frontier whose points are evenly spaced in return or in risk between its two ends. Thread-safe.</summary>
/// <param name="plan">The risk and the limits.</param>
/// <param name="spacing">Return or risk.</param>
/// <param name="seed">The seed of every search.</param>
internal sealed class SpacedFrontier(SearchPlan plan, Spacing spacing, long seed)
{
    private readonly Model model = plan.Problem.Model;
    private readonly bool isVariance = ObjectiveTable.Find(plan.Options.Objective).IsVariance;
    private Ends? knownEnds;

    /// <param name="share">How far the point is from the least risk (0) to the highest return (1).</param>
    public IRun Open(double share) => new PointRun(this, share);

    private static double Between(double low, double high, double share) => low + (share * (high - low));

    private OptimizeResult ResultAt(double share, RunControl control)
    {
        var ends = EndsOf(control);
        var point = share switch
        {
            0 => ends.Safest,
            1 => ends.Richest,
            _ when spacing == Spacing.Return => AtReturn(ends, share, control),
            _ => AtRisk(ends, share, control),
        };
        control.Cancellation.ThrowIfCancellationRequested();
        return point.Run.ResultOf(point.Solution);
    }

    /// <summary>
    /// Runs that start together each find the ends, with the same bits. That takes no longer than waiting for one of
    /// them, and none depends on a run that may be dropped.
    /// </summary>
    private Ends EndsOf(RunControl control)
    {
        if (Volatile.Read(ref knownEnds) is { } known)
        {
            return known;
        }

        var richest = Richest(control);
        var ends = new Ends(Safest(richest.Best, control), richest);
        control.Cancellation.ThrowIfCancellationRequested();
        return Interlocked.CompareExchange(ref knownEnds, ends, null) ?? ends;
    }

    /// <summary>Of the portfolios of the highest return, the one of least risk.</summary>
    private Point Richest(RunControl control)
    {
        // The highest return is a fact of the limits, which the paper's methods would only come near.
        var algorithm = plan.Algorithm.SearchesSets ? plan.Algorithm.Name : AlgorithmTable.DefaultName;
        var options = plan.Options with
        {
            Objective = ObjectiveTable.FrontierName,
            Lambda = 0,
            TradePenalty = 0,
            Algorithm = algorithm,
            Team = plan.Algorithm.SearchesSets ? plan.Options.Team : [],
        };
        var richest = plan.With(options).Seeded(seed).Solve(control).Best;
        var run = plan.WithFloor(model.ReturnOf(richest), richest).Seeded(seed);
        return new Point(run, run.Solve(control));
    }

    /// <summary>Of the portfolios of least risk, the one of the highest return.</summary>
    private Point Safest(Portfolio richest, RunControl control)
    {
        var safest = LeastRisk(plan, control);
        if (model.Objective.IsConvex || !plan.Algorithm.SearchesSets)
        {
            return safest;
        }

        // No solver can look for a tie in this risk, so searches do.
        var cap = TieBreak.HighestTiedCost(model.Objective, safest.Best);
        var found = new RiskCapSearch(plan, richest, seed, control).Run(safest.Best, cost => cost - cap);
        return safest with { Solution = safest.Solution with { Best = found.Best ?? safest.Best } };
    }

    private Point AtReturn(Ends ends, double share, RunControl control)
    {
        var highest = model.ReturnOf(ends.Richest.Best);
        var floor = Math.Min(Between(model.ReturnOf(ends.Safest.Best), highest, share), highest);
        var floored = plan.WithFloor(floor, ends.Richest.Best);
        if (!plan.IsSolvedAlone)
        {
            return LeastRisk(floored, control);
        }

        // Beyond its safest end a convex frontier only rises, so it has no ties.
        var run = floored.Seeded(seed);
        return new Point(run, run.Solve(control));
    }

    private Point AtRisk(Ends ends, double share, RunControl control)
    {
        var safest = ends.Safest.Best;
        var richest = ends.Richest.Best;
        var least = RiskOf(safest.Cost);
        var cap = Math.Max(Between(least, RiskOf(richest.Cost), share), least);
        var found = new RiskCapSearch(plan, richest, seed, control).Run(safest, cost => RiskOf(cost) - cap);

        // What can be proved of the point is that no portfolio earns its return with less risk.
        var best = found.Best ?? safest;
        var run = plan.WithFloor(model.ReturnOf(best), best).Seeded(seed);
        return new Point(run, run.Prove(found, control));
    }

    private Point LeastRisk(SearchPlan problem, RunControl control)
    {
        var run = problem.Seeded(seed);
        return new Point(run, TieBreak.Apply(TieRule.HighestReturn, problem, run.Solve(control), seed, control));
    }

    private double RiskOf(double cost)
    {
        var value = model.Objective.ValueOf(cost);
        return isVariance ? Math.Sqrt(value) : value;
    }

    private sealed record Point(SeededRun Run, Solution Solution)
    {
        public Portfolio Best => Solution.Best;
    }

    private sealed record Ends(Point Safest, Point Richest);

    /// <summary>A point may take several searches, so it has no team, and all its work is in its finish.</summary>
    private sealed class PointRun(SpacedFrontier frontier, double share) : IRun
    {
        public TeamRules Team { get; } = new(
            Members: [],
            new Migration(default, Every: 1, Migrants: 1, default),
            Patience: null,
            MaxEpochs: null,
            TimeLimit: null,
            ExpectedEpochs: null);

        public MemberState Start(int member) => throw new ArgumentOutOfRangeException(nameof(member));

        public MemberState Advance(int member, MemberState state) =>
            throw new ArgumentOutOfRangeException(nameof(member));

        public double ValueOf(double cost) => frontier.model.Objective.ValueOf(cost);

        public OptimizeResult Finish(TeamProgress progress, RunControl control) => frontier.ResultAt(share, control);
    }
}
