using ActorPortfolio.Exact;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Swap search for objectives of variance and return: changes are ranked by <see cref="SwapModel"/> and solved exactly in that order.</summary>
internal sealed class MomentDescent : ISetDescent
{
    private const int ChangesTried = 24;
    private const int RepairSteps = 30;
    private const double SmallestGain = 1e-12;

    private readonly Problem problem;
    private readonly MomentSolver solver;
    private readonly SetRepair repair;
    private readonly SwapModel model;
    private readonly SetChanges changes = new(ChangesTried);
    private readonly double[] inverseRisks;
    private readonly double[] prices;
    private readonly double[] scores;
    private readonly int[] entrants;
    private long solves;

    public MomentDescent(Problem problem, IMomentCost cost)
    {
        this.problem = problem;
        solver = new MomentSolver(problem.Market, problem.Limits, cost);
        (repair, model) = (new SetRepair(solver, problem.Limits), new SwapModel(problem.Market, problem.Limits, cost.IsRatio));
        var smallest = 1e-12 * PortfolioMoments.TypicalVariance(problem.Market);
        inverseRisks = Array.ConvertAll(PortfolioMoments.Variances(problem.Market), variance => 1 / Math.Sqrt(Math.Max(variance, smallest)));
        (prices, scores, entrants) = (new double[problem.Count], new double[problem.Count], new int[problem.Count]);
    }

    public long Evaluations => solves + repair.Evaluations;

    public Candidate? Descend(int[] set, Candidate near, ReadOnlySpan<int> tabu, ref Rng random)
    {
        if (repair.Repair(set, RepairSteps, ref random, near) is not { } present)
        {
            return null;
        }

        while (!present.Assets.AsSpan().SequenceEqual(near.Assets) || present.Cost < near.Cost || set.AsSpan().SequenceEqual(near.Assets))
        {
            model.Load(solver);
            solver.PriceMarket(prices);
            var threshold = -solver.Method.Prices.Tolerance;

            // The whole market is searched only from a portfolio that is a gain already.
            var better = Improve(present, Shortlist(present, tabu, whole: false), threshold);
            if (better is null && !tabu.IsEmpty)
            {
                better = Improve(present, Outside(present, tabu), threshold);
                tabu = [];
            }

            if (better is null && present.Cost < near.Cost && ShortlistSize(present) < problem.Count)
            {
                better = Improve(present, Shortlist(present, [], whole: true), threshold);
            }

            if (better is null)
            {
                return problem.Objective.Evaluate(present.Assets, present.Weights);
            }

            present = better;
        }

        return near;
    }

    private static int ShortlistSize(Candidate present) => 48 + (2 * present.Assets.Length);

    /// <summary>The first of the ranked changes that gains; the solver is then left on it.</summary>
    private Candidate? Improve(Candidate present, ReadOnlySpan<int> candidates, double threshold)
    {
        changes.Clear(threshold);
        model.Offer(candidates, prices, changes);
        foreach (var change in changes.Kept)
        {
            solves++;
            if (solver.SolveSet(AssetSets.Swapped(present.Assets, change.Leaving, change.Entering), StartOf(present, change)).Portfolio is { } solved
                && solved.Cost < present.Cost - (SmallestGain * Math.Abs(present.Cost)))
            {
                return solved;
            }
        }

        return null;
    }

    // The newcomer starts with the leaver's weight, so that the other holdings stay on their limits.
    private static Candidate StartOf(Candidate present, SetChange change)
    {
        if (change.Leaving < 0 || change.Entering < 0)
        {
            return present;
        }

        var (assets, weights) = ((int[])present.Assets.Clone(), (double[])present.Weights.Clone());
        assets[Array.BinarySearch(assets, change.Leaving)] = change.Entering;
        Array.Sort(assets, weights);
        return new Candidate(assets, weights, 0);
    }

    private ReadOnlySpan<int> Outside(Candidate present, ReadOnlySpan<int> assets)
    {
        var count = 0;
        foreach (var asset in assets)
        {
            entrants[count] = asset;
            count += present.WeightOf(asset) == 0 ? 1 : 0;
        }

        return entrants.AsSpan(0, count);
    }

    /// <summary>The assets outside the portfolio, or just those whose reduced cost is lowest for their risk.</summary>
    private ReadOnlySpan<int> Shortlist(Candidate present, ReadOnlySpan<int> tabu, bool whole)
    {
        Vectors.Multiply(scores, prices, inverseRisks);
        foreach (var asset in present.Assets)
        {
            scores[asset] = double.PositiveInfinity;
        }

        foreach (var asset in tabu)
        {
            scores[asset] = double.PositiveInfinity;
        }

        return entrants.AsSpan(0, Ranking.AboutSmallest(scores, whole ? scores.Length : ShortlistSize(present), entrants));
    }
}
