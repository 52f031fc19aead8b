using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;
using ActorPortfolio.Solvers.Scenarios;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Swap search for measures of period returns. <see cref="SwapTrials"/> ranks the changes, and the first few are
/// solved.
/// </summary>
internal sealed class ScenarioDescent(Model model, ScenarioObjective objective) : ISetDescent
{
    private const int ChangesRanked = 40;

    // Most steps of a descent are among the likeliest swaps, so the wider circle is tried only when those fail.
    private const int LikelySwaps = 12;
    private const int AllSwaps = 80;
    private const int ChangesSolved = 4;
    private const int MostAddedAtOnce = 8;
    private const int Shakes = 8;
    private const int AddedInAShake = 3;
    private const int RepairSteps = 30;
    private const double SmallestGain = 1e-9;

    // A cost near zero has no share to gain by.
    private const double SmallestAbsoluteGain = 1e-13;

    // With hundreds of holdings a descent could take minutes, and neither Ctrl-C nor a time limit can end an epoch.
    private const long MostWork = 1_000_000_000;

    private readonly WeightSolver solver = new(model, objective);
    private readonly SwapTrials trials = new(model, objective.Measure);
    private readonly SetChanges changes = new(ChangesRanked);
    private readonly SetRepair repair =
        new(model, new QuadraticSolver(model, MomentObjective.Of(model.Market, new MeanVarianceCost(1))));

    private long solves;

    public long Evaluations => solves + trials.Evaluations + repair.Evaluations;

    public Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        solver.Forget();
        var lastWork = solver.Work + MostWork;
        var present = SolveOrRepair(set, near, ref random);
        while (present is not null && !objective.IsUnbounded(present.Cost) && solver.Work < lastWork)
        {
            // The neighbours of the portfolio that it came from have been tried.
            var isBackAtStart = present.HasAssets(near.Assets) && !near.HasAssets(set) && !IsGain(present, near);
            if (isBackAtStart)
            {
                break;
            }

            var lagrangian = solver.Lagrangian();
            var better = Improve(present, lagrangian, tabu);
            if (better is null && !tabu.IsEmpty)
            {
                tabu = [];
                better = Improve(present, lagrangian, tabu);
            }

            better ??= Shaken(present, ref random);
            if (better is null)
            {
                break;
            }

            present = better;
        }

        return present;
    }

    private static bool IsGain(Portfolio found, Portfolio present) =>
        found.Cost < present.Cost - (SmallestGain * Math.Abs(present.Cost)) - SmallestAbsoluteGain;

    /// <summary>
    /// One set has many local minima of the value at risk, so its weights must be kicked too: mostly a little, at times
    /// entirely.
    /// </summary>
    private static Portfolio Scattered(int[] set, Portfolio near, ref Rng random)
    {
        var reach = random.NextDouble();
        var randomShare = reach * reach * reach;
        var weights = new double[set.Length];
        for (var i = 0; i < set.Length; i++)
        {
            var held = near.WeightOf(set[i]);
            var weight = held > 0 ? held : 0.5 / set.Length;

            // Three times the square of a draw is 1 on average.
            var draw = random.NextDouble();
            weights[i] = ((1 - randomShare) * weight) + (randomShare * 3 * draw * draw / set.Length);
        }

        return new Portfolio(set, weights, near.Cost);
    }

    private Portfolio? SolveOrRepair(int[] set, Portfolio near, ref Rng random)
    {
        var start = objective.IsConvex ? near : Scattered(set, near, ref random);
        if (Solve(set, start) is { } solved)
        {
            return solved;
        }

        var repaired = repair.Repair(set, RepairSteps, ref random, near);
        return repaired is null ? null : Solve(repaired.Assets, repaired);
    }

    /// <summary>
    /// The value at risk also has the choice of which periods to give up. A few more assets come along where they cost
    /// nothing.
    /// </summary>
    private Portfolio? Shaken(Portfolio present, ref Rng random)
    {
        var added = model.Bounds.HasBuyIns ? 0 : AddedInAShake;
        var size = Math.Min(present.Assets.Length + added, model.Bounds.MaxAssets);
        for (var shake = 0; shake < Shakes && solver.Shake(present.Assets.Length, ref random); shake++)
        {
            var found = Solve(AssetSets.Grown(present.Assets, size, model.Count, ref random), present);
            if (found is not null && IsGain(found, present))
            {
                return found;
            }
        }

        return null;
    }

    private Portfolio? Solve(int[] set, Portfolio near, double toBeat = double.PositiveInfinity)
    {
        solves++;
        return solver.Solve(solver.Variables(set, near), toBeat);
    }

    /// <summary>The first change that gains; the solver is then left on it.</summary>
    private Portfolio? Improve(Portfolio present, ScenarioLagrangian lagrangian, ReadOnlySpan<int> tabu)
    {
        var entrants = trials.Entrants(present, lagrangian, tabu);
        if (AddSeveral(present, entrants) is { } grown)
        {
            return grown;
        }

        changes.Clear(double.PositiveInfinity);
        trials.Survey(present, lagrangian, entrants, changes);
        trials.OfferSwaps(lagrangian, 0, LikelySwaps, changes);
        if (FirstGain(present) is { } better)
        {
            return better;
        }

        changes.Clear(double.PositiveInfinity);
        trials.OfferSwaps(lagrangian, LikelySwaps, AllSwaps, changes);
        return FirstGain(present);
    }

    /// <summary>Without buy-ins an entrant that does not help just stays at zero, so one solve can try many.</summary>
    private Portfolio? AddSeveral(Portfolio present, int[] entrants)
    {
        var room = Math.Min(entrants.Length, model.Bounds.MaxAssets - present.Assets.Length);
        if (room <= 1 || model.Bounds.HasBuyIns)
        {
            return null;
        }

        var added = entrants.AsSpan(0, Math.Min(room, MostAddedAtOnce));
        var grown = Solve([.. present.Assets, .. added], present, toBeat: present.Cost);
        return grown is not null && IsGain(grown, present) ? grown : null;
    }

    private Portfolio? FirstGain(Portfolio present)
    {
        var solved = 0;
        foreach (var change in changes.Kept)
        {
            var set = AssetSets.Swapped(present.Assets, change.Leaving, change.Entering);
            if (Solve(set, present, toBeat: present.Cost) is not { } found)
            {
                continue;
            }

            if (IsGain(found, present))
            {
                return found;
            }

            solved++;
            if (solved == ChangesSolved)
            {
                break;
            }
        }

        return null;
    }
}
