using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Lowers the value at risk to a local minimum. With the periods beyond the quantile given up, the rest is the linear
/// programme of the least worst loss. Its answer changes which periods are worth giving up, and so on until neither
/// moves.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="beyond">The number of periods that may lose more than the value at risk.</param>
internal sealed class QuantileSolver(ReturnTable table, int beyond) : TailSolver(table, 1)
{
    private const int MostRounds = 50;
    private const double NeighboursShare = 0.6;

    // In units of the table's scale.
    private const double Margin = 1e-9;

    private (int Restored, int Sacrificed)? exchange;

    /// <summary>
    /// Makes the next solve begin by taking back one period that is given up, at random, and giving up another near the
    /// quantile.
    /// </summary>
    public void Shake(int holdings, ref Rng random)
    {
        // Drawn in two stages, which favours the ranks near the quantile.
        var reach = 1 + random.Next(beyond);
        var restored = beyond - 1 - random.Next(reach);
        var sacrificed = Math.Min(beyond + random.Next(holdings + 2), Table.Periods - 1);
        exchange = (restored, sacrificed);
    }

    public override void Forget() => exchange = null;

    /// <summary>
    /// These duals only rank assets. The few periods on the quantile are a noisy guide to that, so those around it
    /// share the weight.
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
        if (exchange is { } ranks)
        {
            TradePlaces(ranks.Restored, ranks.Sacrificed);
            MinimiseTail(ignored: beyond, tail: 1);
            exchange = null;
        }

        var quantile = ReturnOfRank(beyond);
        for (var round = 0; round < MostRounds; round++)
        {
            MinimiseTail(ignored: beyond, tail: 1);
            var before = quantile;
            quantile = ReturnOfRank(beyond);
            var hasStalled = quantile < before + (Margin * Table.Scale);
            if (hasStalled || GivenUpPeriodsStayWorst())
            {
                return;
            }
        }
    }

    /// <summary>If so, another round would solve the same programme.</summary>
    private bool GivenUpPeriodsStayWorst() => ReturnOfRank(Math.Max(0, beyond - 1)) < (-Level - Margin) * Table.Scale;

    /// <summary>The ranks come from the returns alone, so trading two returns trades their periods' roles.</summary>
    private void TradePlaces(int restoredRank, int sacrificedRank)
    {
        var worst = Ranking.Smallest(Returns, sacrificedRank + 1);
        var restored = worst[restoredRank];
        var sacrificed = worst[sacrificedRank];
        var raised = Returns[sacrificed] + (Margin * Table.Scale);
        var lowered = Returns[restored] - (Margin * Table.Scale);
        Returns[restored] = raised;
        Returns[sacrificed] = lowered;
    }
}
