using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// The highest return within a cap on risk, found through floors on return. The solver takes one set of assets up to
/// the cap; then a search asks whether any other set earns a little more within it.
/// </summary>
/// <param name="plan">The risk and the limits.</param>
/// <param name="richest">The portfolio of the highest return, at its cost in that plan.</param>
/// <param name="seed">The seed of every search.</param>
/// <param name="control">Threads, progress and cancellation.</param>
internal sealed class RiskCapSearch(SearchPlan plan, Portfolio richest, long seed, RunControl control)
{
    // What another set must gain to count, as a share of the spread of returns.
    private const double StepWithSolver = 1e-6;

    // Without a solver each halving of the step takes one more search.
    private const double StepWithoutSolver = 1e-3;

    private readonly Model model = plan.Problem.Model;
    private readonly bool hasSolver = plan.Algorithm.SearchesSets && plan.Problem.Objective.IsConvex;
    private TeamProgress work = TeamProgress.Initial with { StoppedBy = StopReason.Completed };

    /// <param name="start">A portfolio within the cap.</param>
    /// <param name="overCap">How far a cost is above the cap; at most zero within it.</param>
    /// <returns>The portfolio, with the work of all the searches together.</returns>
    public TeamProgress Run(Portfolio start, Func<double, double> overCap)
    {
        var best = overCap(richest.Cost) <= 0 ? richest : Climb(start, overCap);
        var step = (hasSolver ? StepWithSolver : StepWithoutSolver) * model.ReturnSpread();
        var outOfReach = model.ReturnOf(richest);
        var bisects = false;
        while (!plan.IsSolvedAlone && model.ReturnOf(best) + step < outOfReach)
        {
            control.Cancellation.ThrowIfCancellationRequested();
            var reached = model.ReturnOf(best);
            var floor = bisects ? (reached + outOfReach) / 2 : reached + step;
            var found = LeastRiskAt(floor);
            var hasClimbed = false;
            if (overCap(found.Cost) <= 0)
            {
                best = Climb(found, overCap);
                hasClimbed = model.ReturnOf(best) > model.ReturnOf(found) + step;
            }
            else
            {
                outOfReach = floor;
            }

            // Where sets have no room to climb, small steps would visit every one, so every other step bisects.
            bisects = !hasSolver || (!bisects && !hasClimbed);
        }

        return work with { Best = best };
    }

    private Portfolio Climb(Portfolio start, Func<double, double> overCap) =>
        hasSolver ? model.Climb(start, overCap, control.Cancellation) : start;

    private Portfolio LeastRiskAt(double floor)
    {
        var run = plan.WithFloor(floor, richest).Seeded(seed);
        var progress = run.Search(control);
        if (plan.ProofBudget == ProofBudget.Unlimited)
        {
            progress = run.Prove(progress, control).Progress;
        }

        work = work with
        {
            Epoch = work.Epoch + progress.Epoch,
            Evaluations = work.Evaluations + progress.Evaluations,
            Seconds = work.Seconds + progress.Seconds,
            StoppedBy = progress.StoppedBy == StopReason.Completed ? work.StoppedBy : progress.StoppedBy,
        };
        return progress.Best ?? richest;
    }
}
