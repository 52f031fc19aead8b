using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>
/// Alg. 8: classic TA's thresholds are the changes in cost of single moves from random portfolios, largest first.
/// </summary>
internal static class ThresholdSequence
{
    private const int DefaultThresholds = 1000;
    private const int TriesForAMove = 100;
    private const int FewestMoves = 50;

    public static Schedule Generate(Problem problem, SearchParameters parameters)
    {
        var moveSize = AnalyticalTuning.MoveSize(problem, parameters);
        var thresholds = new double[parameters.Thresholds ?? DefaultThresholds];

        // A tenth of the longest annealing chain gives TA about as many moves in all as SAIPO.
        var tunedMoves = Math.Max(AnalyticalTuning.LongestChain(problem.Count, parameters) / 10, FewestMoves);
        var moves = parameters.ThresholdMoves ?? tunedMoves;
        var random = Rng.For(0, 0);
        var repair = new PortfolioRepair(problem);
        var working = new WorkingPortfolio(problem.Model);
        for (var i = 0; i < thresholds.Length; i++)
        {
            Turns.Offer();
            var start = repair.Random(ref random);
            working.Load(start.Assets, start.Weights);
            if (TryRandomMove(working, problem.Count, moveSize, ref random))
            {
                var (assets, weights) = working.Snapshot();
                thresholds[i] = Math.Abs(problem.Objective.Cost(assets, weights) - start.Cost);
            }
        }

        Array.Sort(thresholds);
        Array.Reverse(thresholds);
        return new Schedule(
            thresholds,
            [.. Enumerable.Range(1, thresholds.Length).Select(stage => (long)stage * moves)],
            moveSize,
            [new("move-size", moveSize), new("thresholds", thresholds.Length), new("threshold-moves", moves)]);
    }

    private static bool TryRandomMove(WorkingPortfolio working, int marketSize, double moveSize, ref Rng random)
    {
        for (var tries = 0; tries < TriesForAMove; tries++)
        {
            var seller = working.Held[random.Next(working.HeldCount)];
            var buyer = random.Next(marketSize);
            var amount = seller == buyer ? 0 : working.Feasible(seller, buyer, moveSize);
            if (amount > 0)
            {
                working.Move(seller, buyer, amount);
                return true;
            }
        }

        return false;
    }
}
