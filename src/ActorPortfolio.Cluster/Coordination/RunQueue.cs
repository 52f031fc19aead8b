using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The order in which an experiment's runs are handed out. Neighbouring cells form a block, and take turns within it,
/// so that a slow spell of a machine falls on all of them alike. A worker stays with one block for as long as it can,
/// since every node that touches a cell must estimate its market and tune its search.
/// </summary>
/// <param name="plan">The runs.</param>
/// <param name="cellsInBlock">As many as a node can keep ready.</param>
/// <param name="isFree">Whether a run is neither done nor held. Others are skipped.</param>
internal sealed class RunQueue(ExperimentPlan plan, int cellsInBlock, Func<int, bool> isFree)
{
    private readonly SortedSet<int> returned = [];
    private readonly List<Block> blocks = [];
    private readonly Dictionary<string, Block> blockOfWorker = [];
    private int cellsOpened;

    public bool MayHaveRuns => returned.Count > 0 || HasFreshRuns;

    private bool HasFreshRuns => blocks.Count > 0 || cellsOpened < plan.Cells.Count;

    /// <summary>For a run that comes back, or a linked window whose turn has come. These go first.</summary>
    public void Offer(int run) => returned.Add(run);

    public void Forget(string worker) => blockOfWorker.Remove(worker);

    /// <summary>Takes each run out of the queue as it is asked for. One that the worker may not have stays.</summary>
    public IEnumerable<int> Take(string worker, Func<int, bool> mayHave, bool returnedOnly)
    {
        foreach (var run in returned.ToList())
        {
            if (!isFree(run))
            {
                returned.Remove(run);
            }
            else if (mayHave(run))
            {
                returned.Remove(run);
                yield return run;
            }
        }

        while (!returnedOnly && HasFreshRuns)
        {
            var run = NextOf(BlockFor(worker));
            if (!isFree(run))
            {
                continue;
            }

            if (mayHave(run))
            {
                yield return run;
            }
            else
            {
                returned.Add(run);
            }
        }
    }

    private Block BlockFor(string worker)
    {
        if (blockOfWorker.TryGetValue(worker, out var block) && block.Cells.Count > 0)
        {
            return block;
        }

        return blockOfWorker[worker] = cellsOpened < plan.Cells.Count ? Open() : blocks.MaxBy(open => open.RunsLeft)!;
    }

    private Block Open()
    {
        var block = new Block();
        for (; block.Cells.Count < Math.Max(1, cellsInBlock) && cellsOpened < plan.Cells.Count; cellsOpened++)
        {
            var cell = plan.Cells[cellsOpened];
            var first = plan.IndexOf(new RunAddress(cellsOpened, 0, 0));
            var runs = plan.Repetitions * cell.Windows;

            // Of linked windows only the first is queued here. Each of the others is offered in its turn.
            block.Cells.Enqueue(new Cursor(first, first + runs, Stride: cell.Linked ? cell.Windows : 1));
            block.RunsLeft += runs;
        }

        blocks.Add(block);
        return block;
    }

    private int NextOf(Block block)
    {
        var cell = block.Cells.Dequeue();
        block.RunsLeft -= cell.Stride;
        if (cell.Next + cell.Stride < cell.End)
        {
            block.Cells.Enqueue(cell with { Next = cell.Next + cell.Stride });
        }
        else if (block.Cells.Count == 0)
        {
            blocks.Remove(block);
        }

        return cell.Next;
    }

    private readonly record struct Cursor(int Next, int End, int Stride);

    private sealed class Block
    {
        public Queue<Cursor> Cells { get; } = [];

        public int RunsLeft { get; set; }
    }
}
