using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The order in which an experiment's runs are handed out. A worker stays with one cell for as long as it can, since
/// every node that touches a cell must estimate its market and tune its search.
/// </summary>
/// <param name="plan">The runs.</param>
/// <param name="isFree">Whether a run is neither done nor held. Others are skipped.</param>
internal sealed class RunQueue(ExperimentPlan plan, Func<int, bool> isFree)
{
    private readonly SortedSet<int> ready = [];
    private readonly Dictionary<int, int> nextInCell = [];
    private readonly Dictionary<string, int> cellOfWorker = [];
    private int cellsOpened;

    public bool MayHaveRuns => ready.Count > 0 || nextInCell.Count > 0 || cellsOpened < plan.Cells.Count;

    /// <summary>For a run that comes back, or a linked window whose turn has come. These go first.</summary>
    public void Offer(int run) => ready.Add(run);

    public void Forget(string worker) => cellOfWorker.Remove(worker);

    public int? Take(string worker)
    {
        while (MayHaveRuns)
        {
            var run = ready.Count > 0 ? ready.Min : NextOf(CellFor(worker));
            ready.Remove(run);
            if (isFree(run))
            {
                return run;
            }
        }

        return null;
    }

    private int CellFor(string worker)
    {
        if (cellOfWorker.TryGetValue(worker, out var cell) && nextInCell.ContainsKey(cell))
        {
            return cell;
        }

        if (cellsOpened < plan.Cells.Count)
        {
            nextInCell[cellsOpened] = plan.IndexOf(new RunAddress(cellsOpened, 0, 0));
            return cellOfWorker[worker] = cellsOpened++;
        }

        return cellOfWorker[worker] = nextInCell.MaxBy(open => EndOf(open.Key) - open.Value).Key;
    }

    private int NextOf(int cell)
    {
        var run = nextInCell[cell];
        if ((nextInCell[cell] = run + (plan.Cells[cell].Linked ? plan.Cells[cell].Windows : 1)) >= EndOf(cell))
        {
            nextInCell.Remove(cell);
        }

        return run;
    }

    private int EndOf(int cell) => plan.IndexOf(new RunAddress(cell, plan.Repetitions, 0));
}
