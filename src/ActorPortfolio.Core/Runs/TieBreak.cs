using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// Chooses among the portfolios that are as good as a run's answer. The answer's bound stays true, and an answer
/// without a tie is handed back untouched.
/// </summary>
internal sealed class TieBreak
{
    // A smaller gain in variance may be no more than the rounding in the floor on return.
    private const double SmallestRiskGain = 1e-7;

    // As a share of the spread of returns. Without a tie, risk rises by its square, which must stand clear of rounding.
    private const double SmallestReturnGain = 1e-4;

    // Most answers have no tie, so a tree may spend little on looking for one. It is enough for a small market.
    private const long GlanceWork = 20_000_000;

    private readonly SearchPlan plan;
    private readonly Model model;
    private readonly RunControl control;
    private readonly long mostWork;

    private TieBreak(SearchPlan plan, Solution solution, RunControl control)
    {
        this.plan = plan;
        this.control = control;
        model = plan.Problem.Model;
        var isProvedInFull = plan.ProofBudget == ProofBudget.Unlimited && solution.IsWithin(Tolerances.OptimalGap);
        mostWork = isProvedInFull ? long.MaxValue : GlanceWork;
    }

    public static Solution Apply(TieRule rule, SearchPlan plan, Solution solution, long seed, RunControl control)
    {
        // The paper's methods get no help from a solver, so only an answer that is already the optimum may change.
        var mayChange = plan.Algorithm.SearchesSets || solution.IsWithin(Tolerances.CostRounding);
        var isInterrupted = solution.Progress.StoppedBy == StopReason.Interrupted;
        if (rule == TieRule.Any || !mayChange || isInterrupted || !plan.Problem.Objective.IsConvex)
        {
            return solution;
        }

        var ties = new TieBreak(plan, solution, control);
        var best = rule switch
        {
            TieRule.LeastRisk => ties.LeastRisk(solution.Best, seed),
            TieRule.HighestReturn => ties.HighestReturn(solution.Best),
            _ => LargestScale.Of(ties.model, solution.Best),
        };
        var progress = solution.Progress;
        if (control.Cancellation.IsCancellationRequested)
        {
            progress = progress with { StoppedBy = StopReason.Interrupted };
        }

        return new Solution(best, solution.Bound, progress);
    }

    /// <summary>The highest cost that is the same as a portfolio's but for rounding.</summary>
    public static double HighestTiedCost(Objective objective, Portfolio portfolio) =>
        portfolio.Cost + (Tolerances.CostRounding / 2 * Math.Max(objective.Scale, Math.Abs(portfolio.Cost)));

    private Portfolio LeastRisk(Portfolio answer, long seed)
    {
        // A return that a cap on risk holds back is reached by no safer portfolio.
        if (Array.Exists(model.RiskCaps, cap => cap.IsReachedBy(answer)))
        {
            return answer;
        }

        var floor = model.ReturnOf(answer);
        var ofRisk = plan.With(plan.Options with { Objective = ObjectiveTable.DefaultRiskName, Lambda = null });
        var (floored, anchor) = ofRisk.WithFloor(floor, answer).Problem;
        var tree = Explore(floored, anchor, GlanceWork);
        var safest = tree.Best ?? anchor;
        if (!tree.IsDone)
        {
            // So many portfolios earn this return that choosing among them is a search of its own.
            safest = ofRisk.WithFloor(floor, safest).Seeded(seed).Solve(Quietly()).Best;
        }

        var isGain = safest.Beats(anchor, SmallestRiskGain) && anchor.Cost > HighestTiedCost(floored.Objective, safest);
        return isGain ? model.Objective.Evaluate(safest.Assets, safest.Weights) : answer;
    }

    private Portfolio HighestReturn(Portfolio answer)
    {
        var cap = HighestTiedCost(model.Objective, answer);
        var best = answer;
        while (!control.Cancellation.IsCancellationRequested && RicherWithin(cap, best) is { } richer)
        {
            best = model.Climb(richer, cost => cost - cap, control.Cancellation);
        }

        return best;
    }

    /// <summary>A portfolio that earns more at no more than some cost; null if none turns up.</summary>
    private Portfolio? RicherWithin(double cap, Portfolio portfolio)
    {
        var floor = model.ReturnOf(portfolio) + (SmallestReturnGain * model.ReturnSpread());
        if (floor >= model.ReturnCeiling())
        {
            return null;
        }

        var floored = model.WithFloor(floor);
        var solver = Relaxations.For(floored);
        foreach (var set in LikelySets(portfolio))
        {
            if (solver.SolveSet(set, portfolio).Portfolio is { } found && found.Cost <= cap)
            {
                return found;
            }
        }

        // A stand-in that is just too costly makes the tree close every node that cannot hold a tie.
        var margin = (2 * Tolerances.NodeGap * Math.Abs(cap)) + (Tolerances.CostRounding * model.Objective.Scale);
        var best = Explore(floored, portfolio with { Cost = cap + margin }, mostWork).Best;
        return best?.Cost <= cap ? best : null;
    }

    /// <summary>
    /// Where a tree may not finish, the usual ties are tried first: the same assets, and one of them swapped for an
    /// asset of the same variance and a higher return.
    /// </summary>
    private IEnumerable<int[]> LikelySets(Portfolio portfolio)
    {
        if (model.Bounds.IsConvex)
        {
            yield break;
        }

        yield return portfolio.Assets;
        var means = model.Market.Means;
        var variances = model.Market.Covariance.Variances;
        var outside = Ranking.Largest(means, means.Length).Except(portfolio.Assets).ToArray();
        foreach (var held in portfolio.Assets)
        {
            foreach (var other in outside.TakeWhile(asset => means[asset] > means[held]))
            {
                if (Math.Abs(variances[other] - variances[held]) <= Tolerances.Dust * variances[held])
                {
                    yield return [.. portfolio.Assets.Where(asset => asset != held).Append(other).Order()];
                }
            }
        }
    }

    private BranchAndBound Explore(Model floored, Portfolio incumbent, long work)
    {
        var solver = Relaxations.For(floored);
        var tree = new BranchAndBound(solver, floored.Bounds, solver.Relax([], [], incumbent), incumbent);
        while (!tree.IsDone && tree.Work < work && !control.Cancellation.IsCancellationRequested)
        {
            tree.Step();
        }

        return tree;
    }

    /// <summary>The values of another objective would mislead whoever watches this run.</summary>
    private RunControl Quietly() => control with { Progress = null };
}
