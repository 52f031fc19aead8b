using System.Collections;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Who holds which run of one experiment. None of it is stored: workers report what they hold to any new coordinator.</summary>
internal sealed class RunBoard
{
    /// <summary>The work that a thread is given ahead. A run of unknown length counts as this long, so it comes alone.</summary>
    private const double BatchSeconds = 0.25;

    private const double LeastRunSeconds = BatchSeconds / 500;

    private readonly ExperimentPlan plan;
    private readonly RunQueue queue;
    private readonly BitArray complete;
    private readonly Dictionary<int, string> holders = [];
    private readonly Dictionary<string, HashSet<int>> held = [];
    private readonly Dictionary<int, OutcomeRecord> previous = [];
    private readonly Dictionary<int, double> cellSeconds = [];

    public RunBoard(ExperimentPlan plan)
    {
        this.plan = plan;
        complete = new BitArray(Remaining = (int)plan.RunCount);
        queue = new RunQueue(plan, run => IsOpen(run) && !holders.ContainsKey(run));
    }

    /// <summary>The runs without an outcome, held or not.</summary>
    public int Remaining { get; private set; }

    public int Held => holders.Count;

    public bool HasFreeRuns => Remaining > Held && queue.MayHaveRuns;

    public int HeldBy(string worker) => held.GetValueOrDefault(worker)?.Count ?? 0;

    /// <summary>Whether the run exists, has no outcome, and waits for no other.</summary>
    public bool IsOpen(int run) => run >= 0 && run < complete.Length && !complete[run] && (!plan.NeedsPrevious(run) || previous.ContainsKey(run));

    public OutcomeRecord? PreviousOf(int run) => previous.GetValueOrDefault(run);

    /// <summary>Takes in what the journal holds, which may be more than this coordinator has seen.</summary>
    public void Merge(BitArray done, IEnumerable<OutcomeRecord> awaited)
    {
        for (var run = 0; run < done.Length; run++)
        {
            if (done[run] && !complete[run])
            {
                Close(run);
            }
        }

        foreach (var outcome in awaited)
        {
            Unlock(outcome);
        }
    }

    /// <summary>The first outcome of a run counts, whoever brings it: any other would have the same bits.</summary>
    public bool Accept(OutcomeRecord outcome)
    {
        if (!IsOpen(outcome.Run))
        {
            return false;
        }

        Close(outcome.Run);
        Unlock(outcome);
        var cell = plan.AddressOf(outcome.Run).Cell;
        cellSeconds[cell] = (cellSeconds.GetValueOrDefault(cell, outcome.ComputeSeconds) + outcome.ComputeSeconds) / 2;
        return true;
    }

    /// <summary>Makes the board agree with what a worker says that it holds.</summary>
    /// <returns>The runs that it must drop, because they are done or another worker has them.</returns>
    public List<int> Reconcile(string worker, IReadOnlyCollection<int> reported)
    {
        foreach (var run in RunsOf(worker).Except(reported).ToList())
        {
            Release(run);
            queue.Offer(run);
        }

        var revoked = new List<int>();
        foreach (var run in reported)
        {
            if (IsOpen(run) && holders.GetValueOrDefault(run, worker) == worker)
            {
                Hold(worker, run);
            }
            else
            {
                revoked.Add(run);
            }
        }

        return revoked;
    }

    /// <returns>The number of runs that it held.</returns>
    public int Lose(string worker)
    {
        var count = HeldBy(worker);
        Reconcile(worker, []);
        held.Remove(worker);
        queue.Forget(worker);
        return count;
    }

    /// <summary>Tops a worker up. Batches shrink towards the end, so that all workers finish together.</summary>
    public List<int> Assign(string worker, int threads, int clusterThreads)
    {
        var most = Math.Max(threads, (long)Remaining * threads / Math.Max(1, 2 * clusterThreads));
        var (given, batches) = (new List<int>(), RunsOf(worker).Sum(BatchesOf));
        while (batches < threads && HeldBy(worker) < most && queue.Take(worker) is { } run)
        {
            Hold(worker, run);
            given.Add(run);
            batches += BatchesOf(run);
        }

        return given;
    }

    private double BatchesOf(int run) => Math.Clamp(cellSeconds.GetValueOrDefault(plan.AddressOf(run).Cell, BatchSeconds), LeastRunSeconds, BatchSeconds) / BatchSeconds;

    private HashSet<int> RunsOf(string worker) => held.TryGetValue(worker, out var runs) ? runs : held[worker] = [];

    private void Hold(string worker, int run)
    {
        holders[run] = worker;
        RunsOf(worker).Add(run);
    }

    private void Release(int run)
    {
        if (holders.Remove(run, out var worker))
        {
            held[worker].Remove(run);
        }
    }

    private void Close(int run)
    {
        complete[run] = true;
        Remaining--;
        previous.Remove(run);
        Release(run);
    }

    private void Unlock(OutcomeRecord outcome)
    {
        var next = outcome.Run + 1;
        if (next < complete.Length && !complete[next] && plan.NeedsPrevious(next))
        {
            previous[next] = outcome;
            queue.Offer(next);
        }
    }
}
