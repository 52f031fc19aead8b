using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>Alg. 8: classic TA's thresholds are the changes in cost of single moves from random portfolios, largest first.</summary>
internal static class ThresholdSequence
{
    private const int DefaultThresholds = 1000;
    private const int TriesForAMove = 100;

    public static Schedule Generate(Problem problem, SearchParameters parameters)
    {
        var moveSize = AnalyticalTuning.MoveSize(problem, parameters);
        var thresholds = new double[parameters.Thresholds ?? DefaultThresholds];

        // A tenth of the longest annealing chain gives TA about as many moves in all as SAIPO.
        var moves = parameters.ThresholdMoves ?? Math.Max(AnalyticalTuning.LongestChain(problem.Count, parameters) / 10, 50);
        var (random, repair, working) = (Rng.For(0, 0), new PortfolioRepair(problem), new WorkingPortfolio(problem.Model));
        for (var i = 0; i < thresholds.Length; i++)
        {
            var start = repair.Random(ref random);
            working.Load(start.Assets, start.Weights);
            for (var tries = 0; tries < TriesForAMove; tries++)
            {
                int seller = working.Held[random.Next(working.HeldCount)], buyer = random.Next(problem.Count);
                if (seller != buyer && working.Feasible(seller, buyer, moveSize) is > 0 and var amount)
                {
                    working.Move(seller, buyer, amount);
                    var (assets, weights) = working.Snapshot();
                    thresholds[i] = Math.Abs(problem.Objective.Cost(assets, weights) - start.Cost);
                    break;
                }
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
}
