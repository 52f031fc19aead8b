using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Quadratic;
using ActorPortfolio.Solvers.Scenarios;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Swap search for measures of period returns: changes are ranked by <see cref="SwapTrials"/>, and the first few are solved.</summary>
internal sealed class ScenarioDescent(Model model, RiskMeasure measure) : ISetDescent
{
    private const int ChangesRanked = 40;

    // Most steps of a descent are among the likeliest swaps, so the wider circle is tried only when those fail.
    private const int LikelySwaps = 12;
    private const int AllSwaps = 80;
    private const int ChangesSolved = 4;
    private const int MostAddedAtOnce = 8;
    private const int Shakes = 8;
    private const int RepairSteps = 30;
    private const double SmallestGain = 1e-9;

    // With hundreds of holdings a descent could take minutes, and neither Ctrl-C nor a time limit can end an epoch.
    private const long MostWork = 1_000_000_000;

    private readonly WeightSolver solver = new(model, measure);
    private readonly SwapTrials trials = new(model, measure);
    private readonly SetChanges changes = new(ChangesRanked);
    private readonly SetRepair repair = new(model, new QuadraticSolver(model, MomentObjective.Of(model.Market, new MeanVarianceCost(1))));
    private long solves;

    public long Evaluations => solves + trials.Evaluations + repair.Evaluations;

    public Portfolio? Descend(int[] set, Portfolio near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        solver.Method.Forget();
        var lastWork = solver.Method.Work + MostWork;
        var present = Solve(set, measure.IsConvex ? near : Scattered(set, near, ref random))
            ?? (repair.Repair(set, RepairSteps, ref random, near) is { } repaired ? Solve(repaired.Assets, repaired) : null);
        while (present is not null && double.IsFinite(measure.ValueOf(present.Cost)) && solver.Method.Work < lastWork)
        {
            // Back where it came from, whose neighbours have been tried.
            if (present.Assets.AsSpan().SequenceEqual(near.Assets) && !set.AsSpan().SequenceEqual(near.Assets) && !IsGain(present, near))
            {
                break;
            }

            var lagrangian = solver.Lagrangian();
            var better = Improve(present, lagrangian, tabu);
            if (better is null && !tabu.IsEmpty)
            {
                better = Improve(present, lagrangian, tabu = []);
            }

            if ((better ??= Shaken(present, ref random)) is null)
            {
                break;
            }

            present = better;
        }

        return present;
    }

    private static bool IsGain(Portfolio found, Portfolio present) => found.Cost < present.Cost - (SmallestGain * Math.Abs(present.Cost)) - 1e-13;

    // One set has many local minima of the value at risk, so its weights must be kicked too: mostly a little, at times entirely.
    private static Portfolio Scattered(int[] set, Portfolio near, ref Rng random)
    {
        var reach = random.NextDouble();
        var (weights, share) = (new double[set.Length], reach * reach * reach);
        for (var i = 0; i < set.Length; i++)
        {
            var draw = random.NextDouble();
            weights[i] = ((1 - share) * (near.WeightOf(set[i]) is > 0 and var weight ? weight : 0.5 / set.Length)) + (share * 3 * draw * draw / set.Length);
        }

        return new Portfolio(set, weights, near.Cost);
    }

    // The value at risk also has the choice of which periods to give up. A few more assets come along where they cost nothing.
    private Portfolio? Shaken(Portfolio present, ref Rng random)
    {
        var size = Math.Min(present.Assets.Length + (!model.Bounds.HasBuyIns ? 3 : 0), model.Bounds.MaxAssets);
        for (var shake = 0; shake < Shakes && !measure.IsConvex && solver.Method is QuantileSolver method; shake++)
        {
            method.Shake(present.Assets.Length, ref random);
            if (Solve(AssetSets.Grown(present.Assets, size, model.Count, ref random), present) is { } found && IsGain(found, present))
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
    private Portfolio? Improve(Portfolio present, Lagrangian lagrangian, ReadOnlySpan<int> tabu)
    {
        var entrants = trials.Entrants(present, lagrangian, tabu);
        var room = Math.Min(entrants.Length, model.Bounds.MaxAssets - present.Assets.Length);
        if (room > 1 && !model.Bounds.HasBuyIns && Solve([.. present.Assets, .. entrants[..Math.Min(room, MostAddedAtOnce)]], present, present.Cost) is { } grown && IsGain(grown, present))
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

    private Portfolio? FirstGain(Portfolio present)
    {
        var solved = 0;
        foreach (var change in changes.Kept)
        {
            if (Solve(AssetSets.Swapped(present.Assets, change.Leaving, change.Entering), present, present.Cost) is { } found && (IsGain(found, present) || ++solved == ChangesSolved))
            {
                return IsGain(found, present) ? found : null;
            }
        }

        return null;
    }
}
