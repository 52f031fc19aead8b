using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Downside.Solvers;
using ActorPortfolio.Exact;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Downside;

/// <summary>Swap search for measures of period returns: changes are ranked by <see cref="SwapTrials"/>, and the first few are solved.</summary>
internal sealed class DownsideDescent(Problem problem, RiskMeasure measure) : ISetDescent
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

    private readonly WeightSolver solver = new(measure, problem.Limits);
    private readonly SwapTrials trials = new(measure, problem.Limits);
    private readonly SetChanges changes = new(ChangesRanked);
    private readonly SetRepair repair = new(new MomentSolver(problem.Market, problem.Limits, new MeanVarianceCost(1)), problem.Limits);
    private long solves;

    public long Evaluations => solves + trials.Evaluations + repair.Evaluations;

    public Candidate? Descend(int[] set, Candidate near, ReadOnlySpan<int> tabu, ref Rng random)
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

            var prices = solver.Prices();
            var better = Improve(present, prices, tabu);
            if (better is null && !tabu.IsEmpty)
            {
                better = Improve(present, prices, tabu = []);
            }

            if ((better ??= Shaken(present, ref random)) is null)
            {
                break;
            }

            present = better;
        }

        return present;
    }

    private static bool IsGain(Candidate found, Candidate present) => found.Cost < present.Cost - (SmallestGain * Math.Abs(present.Cost)) - 1e-13;

    // One set has many local minima of the value at risk, so its weights must be kicked too: mostly a little, at times entirely.
    private static Candidate Scattered(int[] set, Candidate near, ref Rng random)
    {
        var reach = random.NextDouble();
        var (weights, share) = (new double[set.Length], reach * reach * reach);
        for (var i = 0; i < set.Length; i++)
        {
            var draw = random.NextDouble();
            weights[i] = ((1 - share) * (near.WeightOf(set[i]) is > 0 and var weight ? weight : 0.5 / set.Length)) + (share * 3 * draw * draw / set.Length);
        }

        return new Candidate(set, weights, near.Cost);
    }

    // The value at risk also has the choice of which periods to give up. A few more assets come along where they cost nothing.
    private Candidate? Shaken(Candidate present, ref Rng random)
    {
        var size = Math.Min(present.Assets.Length + (problem.Limits.Floor == 0 ? 3 : 0), problem.Limits.MaxAssets);
        for (var shake = 0; shake < Shakes && !measure.IsConvex && solver.Method is QuantileSolver method; shake++)
        {
            method.Shake(present.Assets.Length, ref random);
            if (Solve(AssetSets.Grown(present.Assets, size, problem.Count, ref random), present) is { } found && IsGain(found, present))
            {
                return found;
            }
        }

        return null;
    }

    private Candidate? Solve(int[] set, Candidate near, double toBeat = double.PositiveInfinity)
    {
        solves++;
        return solver.Solve(solver.Members(set, near), toBeat);
    }

    /// <summary>The first change that gains; the solver is then left on it.</summary>
    private Candidate? Improve(Candidate present, MarketPrices prices, ReadOnlySpan<int> tabu)
    {
        var entrants = trials.Entrants(present, prices, tabu);
        var room = Math.Min(entrants.Length, problem.Limits.MaxAssets - present.Assets.Length);
        if (room > 1 && problem.Limits.Floor == 0 && Solve([.. present.Assets, .. entrants[..Math.Min(room, MostAddedAtOnce)]], present, present.Cost) is { } grown && IsGain(grown, present))
        {
            return grown;
        }

        changes.Clear(double.PositiveInfinity);
        trials.Survey(present, prices, entrants, changes);
        trials.OfferSwaps(prices, 0, LikelySwaps, changes);
        if (FirstGain(present) is { } better)
        {
            return better;
        }

        changes.Clear(double.PositiveInfinity);
        trials.OfferSwaps(prices, LikelySwaps, AllSwaps, changes);
        return FirstGain(present);
    }

    private Candidate? FirstGain(Candidate present)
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
