using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Lowers the value at risk to a local minimum. With the periods beyond the quantile given up, the rest is the linear
/// programme of the least worst loss; its answer changes which periods are worth giving up, and so on until neither moves.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="beyond">The number of periods that may lose more than the value at risk.</param>
internal sealed class QuantileSolver(ReturnTable table, int beyond) : TailSolver(table, 1)
{
    private const int MostRounds = 50;
    private const double NeighboursShare = 0.6;

    private (int Restored, int Sacrificed)? exchange;

    /// <summary>Makes the next solve begin by taking back one period that is given up, at random, and giving up another near the quantile.</summary>
    public void Shake(int holdings, ref Rng random) =>
        exchange = (beyond - 1 - random.Next(1 + random.Next(beyond)), Math.Min(beyond + random.Next(holdings + 2), Table.Periods - 1));

    public override void Forget() => exchange = null;

    /// <summary>
    /// These duals only rank assets. The few periods on the quantile are a noisy guide to that, so those around it share the weight.
    /// </summary>
    protected override ScenarioDuals OptimalDuals()
    {
        var duals = base.OptimalDuals();
        if (beyond > 0 && duals.Periods is { } periods)
        {
            var around = Ranking.Smallest(Returns, (2 * beyond) + Set.Size).AsSpan(beyond / 2);
            Vectors.AddScaled(periods, -NeighboursShare, periods);
            foreach (var period in around)
            {
                periods[period] += NeighboursShare / around.Length;
            }
        }

        return duals;
    }

    protected override void Minimise(double toBeat)
    {
        if (exchange is var (restored, sacrificed))
        {
            // The ranks come from these returns alone, so trading two of them trades the periods' roles.
            var worst = Ranking.Smallest(Returns, sacrificed + 1);
            (Returns[worst[restored]], Returns[worst[sacrificed]]) = (Returns[worst[sacrificed]] + (1e-9 * Table.Scale), Returns[worst[restored]] - (1e-9 * Table.Scale));
            MinimiseTail(beyond, 1);
            exchange = null;
        }

        var quantile = ReturnOfRank(beyond);
        for (var round = 0; round < MostRounds; round++)
        {
            MinimiseTail(beyond, 1);
            (var before, quantile) = (quantile, ReturnOfRank(beyond));
            if (quantile < before + (1e-9 * Table.Scale) || ReturnOfRank(Math.Max(0, beyond - 1)) < (-Level - 1e-9) * Table.Scale)
            {
                return;
            }
        }
    }
}
