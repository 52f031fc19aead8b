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

    protected override void Minimise(double toBeat)
    {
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
