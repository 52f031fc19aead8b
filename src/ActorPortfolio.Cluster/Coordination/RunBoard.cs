using System.Collections;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>How much of an experiment a worker may hold.</summary>
/// <param name="Threads">The runs that it can compute at once.</param>
/// <param name="MostRuns">The most that it may hold, however short they are.</param>
internal readonly record struct Share(int Threads, int MostRuns);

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

    // How long each cell's runs take; 0 until one has ended.
    private readonly float[] cellSeconds;

    public RunBoard(ExperimentPlan plan, int cellsAtOnce)
    {
        this.plan = plan;
        complete = new BitArray(Remaining = (int)plan.RunCount);
        cellSeconds = new float[plan.Cells.Count];
        queue = new RunQueue(plan, cellsAtOnce, IsFree);
    }

    /// <summary>The runs without an outcome, held or not.</summary>
    public int Remaining { get; private set; }

    public int Held => holders.Count;

    public bool HasFreeRuns => Remaining > Held && queue.MayHaveRuns;

    /// <summary>Rises whenever a run comes back, or a linked window's turn comes.</summary>
    public long Offers { get; private set; }

    public bool IsFree(int run) => IsOpen(run) && !holders.ContainsKey(run);

    public bool IsHeldBy(string worker, int run) => holders.GetValueOrDefault(run) == worker;

    public IReadOnlyCollection<int> RunsOf(string worker) => held.GetValueOrDefault(worker) ?? [];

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
        if (!outcome.SetAside)
        {
            var seconds = (float)Math.Max(outcome.ComputeSeconds, LeastRunSeconds);
            cellSeconds[cell] = cellSeconds[cell] > 0 ? (cellSeconds[cell] + seconds) / 2 : seconds;
        }

        return true;
    }

    /// <summary>Makes the board agree with what a worker says that it holds.</summary>
    /// <returns>The runs that it must drop, because they are done or another worker has them.</returns>
    public List<int> Reconcile(string worker, IReadOnlyCollection<int> reported)
    {
        foreach (var run in RunsOf(worker).Except(reported).ToList())
        {
            Release(run);
            Offer(run);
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

    public void Lose(string worker)
    {
        Reconcile(worker, []);
        held.Remove(worker);
        queue.Forget(worker);
    }

    /// <summary>Tops a worker up to a batch for each of its threads.</summary>
    /// <param name="worker">Its address.</param>
    /// <param name="share">How much it may hold.</param>
    /// <param name="mayHave">Whether it may have a given run.</param>
    /// <param name="returnedOnly">Leaves the runs that nobody has had yet.</param>
    public List<int> Assign(string worker, Share share, Func<int, bool> mayHave, bool returnedOnly)
    {
        var given = new List<int>();
        var batches = RunsOf(worker).Sum(BatchesOf);
        using var runs = queue.Take(worker, mayHave, returnedOnly).GetEnumerator();
        while (batches < share.Threads && HeldBy(worker) < share.MostRuns && runs.MoveNext())
        {
            Hold(worker, runs.Current);
            given.Add(runs.Current);
            batches += BatchesOf(runs.Current);
        }

        return given;
    }

    public void Hold(string worker, int run)
    {
        holders[run] = worker;
        if (!held.TryGetValue(worker, out var runs))
        {
            held[worker] = runs = [];
        }

        runs.Add(run);
    }

    private double BatchesOf(int run) =>
        cellSeconds[plan.AddressOf(run).Cell] is > 0 and var seconds ? Math.Min(seconds / BatchSeconds, 1) : 1;

    private void Offer(int run)
    {
        queue.Offer(run);
        Offers++;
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
            Offer(next);
        }
    }
}
