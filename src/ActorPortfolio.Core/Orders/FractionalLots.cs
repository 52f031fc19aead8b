namespace ActorPortfolio.Orders;

/// <summary>
/// The bound of <see cref="LotSearch"/>: how near some positions would come to their targets if lots could be split.
/// As in a fractional knapsack, the cash then goes first to the steps that take the most off the drift for it.
/// </summary>
internal sealed class FractionalLots
{
    // The place of the cash that the targets keep, which is no position and so is never decided.
    private const int Reserve = -1;

    // The best value for money first.
    private readonly Step[] steps;

    // For each rank in the steps: the cash that those before it take, and the shortfall that they leave.
    private readonly double[] outlayBefore;
    private readonly double[] shortfallLeft;

    private FractionalLots(Step[] steps, double leastShortfall)
    {
        this.steps = steps;
        outlayBefore = new double[steps.Length + 1];
        for (var rank = 0; rank < steps.Length; rank++)
        {
            outlayBefore[rank + 1] = outlayBefore[rank] + steps[rank].Outlay;
        }

        shortfallLeft = new double[steps.Length + 1];
        shortfallLeft[^1] = leastShortfall;
        for (var rank = steps.Length - 1; rank >= 0; rank--)
        {
            shortfallLeft[rank] = shortfallLeft[rank + 1] + steps[rank].Gain;
        }
    }

    /// <summary>For all the positions of a problem.</summary>
    public static FractionalLots Of(OrderProblem problem)
    {
        var steps = Enumerable.Range(0, problem.Positions.Count)
            .SelectMany(index => StepsOf(problem, index))
            .Concat(StepsOfReserve(problem))
            .OrderByDescending(step => step.Gain / step.Outlay);
        var leastShortfall = problem.Positions.Sum(position => Unreachable(problem, position));
        return new FractionalLots([.. steps], leastShortfall);
    }

    /// <summary>For the positions that are left once this one is decided.</summary>
    public FractionalLots Without(OrderProblem problem, int index) =>
        new(
            Array.FindAll(steps, step => step.Position != index),
            Math.Max(0, shortfallLeft[^1] - Unreachable(problem, problem.Positions[index])));

    /// <summary>No whole lots that this cash pays for leave a smaller sum of shortfalls.</summary>
    public double LeastShortfall(double cash)
    {
        var found = Array.BinarySearch(outlayBefore, cash);
        var rank = found >= 0 ? found : ~found - 1;
        if (rank == steps.Length)
        {
            return shortfallLeft[rank];
        }

        var paid = (cash - outlayBefore[rank]) / steps[rank].Outlay;
        return shortfallLeft[rank] - (paid * steps[rank].Gain);
    }

    /// <summary>The shares above its fewest that a position gets of some cash, as a function of that cash.</summary>
    public Func<double, decimal> SharesOf(int index)
    {
        var ranks = Enumerable.Range(0, steps.Length).Where(rank => steps[rank].Position == index).ToArray();
        return cash =>
        {
            var shares = 0m;
            foreach (var rank in ranks)
            {
                var paid = Math.Clamp((cash - outlayBefore[rank]) / steps[rank].Outlay, 0, 1);
                shares += (decimal)paid * steps[rank].Shares;
            }

            return shares;
        };
    }

    private static double Unreachable(OrderProblem problem, Position position) =>
        position.Shortfall(problem.MostShares(position), (double)problem.TargetWealth);

    private static Step[] StepsOfReserve(OrderProblem problem) => problem.CashTarget > 0
        ? [new Step(Reserve, Shares: 0, problem.CashTarget * (double)problem.TargetWealth, problem.CashTarget)]
        : [];

    // Keeping shares saves the cost of a sale, buying them adds one, and the lot that passes the target helps in part.
    private static IEnumerable<Step> StepsOf(OrderProblem problem, int index)
    {
        var position = problem.Positions[index];
        var wealth = (double)problem.TargetWealth;
        var most = problem.MostShares(position);
        var below = Math.Min(most, problem.SharesBelowTarget(position));
        var kept = Math.Clamp(position.Held, position.Least, below);
        decimal[] corners = [position.Least, kept, below, Math.Min(most, position.NextAbove(below))];
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            var outlay = (double)(problem.Outlay(position, to) - problem.Outlay(position, from));
            var gain = position.Shortfall(from, wealth) - position.Shortfall(to, wealth);
            if (outlay > 0)
            {
                yield return new Step(index, to - from, outlay, gain);
            }
        }
    }

    /// <summary>Some shares of one position, each of which takes the same cash and the same off the drift.</summary>
    private sealed record Step(int Position, decimal Shares, double Outlay, double Gain);
}
