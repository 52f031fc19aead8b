namespace ActorPortfolio.Downside.Solvers;

/// <summary>
/// Lowers the value at risk to a local minimum. With the periods beyond the quantile given up, the rest is the linear
/// programme of the least worst loss; its answer changes which periods are worth giving up, and so on until neither moves.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="beyond">The number of periods that may lose more than the value at risk.</param>
internal sealed class QuantileSolver(ReturnTable table, int beyond) : TailSolver(table, 1)
{
    private const int MostRounds = 50;

    /// <summary>
    /// The next solves first minimise the mean of this many losses on each side of the quantile, then of half as many,
    /// and so on. That smooths away the shallow minima, at the price of forgetting where the solve began.
    /// </summary>
    public int Smoothing { get; set; }

    protected override void Minimise(double toBeat)
    {
        for (var width = Math.Min(Smoothing, Math.Min(beyond, Table.Periods - 1 - beyond)); width > 0; width /= 2)
        {
            MinimiseTail(beyond - width, (2 * width) + 1);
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
