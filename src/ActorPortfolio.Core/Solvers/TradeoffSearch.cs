using ActorPortfolio.Modeling.Objectives;

namespace ActorPortfolio.Solvers;

/// <summary>
/// Finds the trade-off t at which the minimum of V/2 − t·E is also a cost's own, for a solver that takes only a fixed
/// t. The last two answers stand in for the frontier, which makes it the secant method.
/// </summary>
internal static class TradeoffSearch
{
    private const int MostRounds = 50;
    private const double Settled = 2e-11;

    /// <param name="cost">The formula.</param>
    /// <param name="near">V and E of a portfolio near the answer.</param>
    /// <param name="solve">Solves at a trade-off, and gives V and E. Its last answer is the one that counts.</param>
    public static void Run(
        IMomentCost cost, (double Variance, double Gain) near, Func<double, (double Variance, double Gain)> solve)
    {
        var tradeoff = Preferred(cost, near, tradeoff: 0, reach: 0);
        var low = double.NegativeInfinity;
        double? high = null;
        (double Tradeoff, double Gain)? last = null;
        for (var round = 0; round < MostRounds; round++)
        {
            var point = solve(tradeoff);
            var slope = last is { } before ? (point.Gain - before.Gain) / (tradeoff - before.Tradeoff) : 0;
            var local = Preferred(cost, point, tradeoff, reach: 0);
            var next = slope > 0 ? Preferred(cost, point, tradeoff, slope) : local;
            var isSettled = double.IsFinite(tradeoff) && Math.Abs(next - tradeoff) <= Settled * Math.Abs(tradeoff);
            if (isSettled || local == tradeoff)
            {
                return;
            }

            low = local > tradeoff ? tradeoff : low;
            high = local < tradeoff ? tradeoff : high;
            last = double.IsFinite(tradeoff) ? (tradeoff, point.Gain) : null;
            double[] tries = [next, local, (low + high) / 2 ?? local];
            var inside = Array.FindIndex(tries, tried => tried > low && !(tried >= high));
            if (inside < 0)
            {
                return;
            }

            tradeoff = tries[inside];
        }
    }

    /// <summary>The cost's trade-off on the frontier of some reach through a point.</summary>
    private static double Preferred(IMomentCost cost, (double Variance, double Gain) at, double tradeoff, double reach)
    {
        var gained = reach > 0 ? tradeoff * reach : 0;
        var risked = reach > 0 ? tradeoff * gained : 0;
        return cost.Tradeoff(new FaceFrontier(at.Variance - risked, at.Gain - gained, reach, at.Variance, at.Gain));
    }
}
