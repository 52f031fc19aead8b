using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Counts the workers that were lost while they held each run of one experiment, to find a run that kills its worker.
/// Most losses are no run's fault, and a worker holds many runs. So a run that was there at two losses is only a
/// suspect, and is given a worker to itself. If it loses two more so, it is the killer.
/// </summary>
internal sealed class Attempts
{
    private const int LossesToSuspect = 2;
    private const int LossesAloneToConvict = 2;

    // A suspect that is slow to kill outlives its time alone, and gets this many times as long at the next attempt.
    private const int TimeAloneGrowth = 4;
    private const int MostGrowths = 6;

    private readonly SortedDictionary<int, LossRecord> losses = [];
    private readonly SortedSet<int> suspects = [];
    private readonly bool predecessorDied;
    private AttemptsRecord saved;

    /// <param name="stored">What the last coordinator wrote. It would have cleared "hosted" at an orderly end.</param>
    public Attempts(AttemptsRecord stored)
    {
        saved = stored;
        predecessorDied = stored.Hosted;
        SetAside = stored.SetAside;
        foreach (var loss in stored.Losses)
        {
            Add(loss.Run, loss.Losses, loss.LossesAlone);
        }

        foreach (var run in stored.AtRisk)
        {
            Blame(run, wasAlone: stored.HasAlone);
        }
    }

    public static TimeSpan FirstTimeAlone { get; } = TimeSpan.FromSeconds(30);

    public IReadOnlyCollection<int> Suspects => suspects;

    /// <summary>The runs that no node survived or had the memory for, since the experiment was last resumed.</summary>
    public int SetAside { get; set; }

    /// <summary>
    /// Whether the store must hear of runs before the coordinator's own process starts them. That costs a write, so
    /// it only hears that there are some, until a coordinator has died with them.
    /// </summary>
    public bool MustPrecedeOwnRuns => predecessorDied || !saved.Hosted;

    public bool IsSuspect(int run) => suspects.Contains(run);

    public bool HasLostWorkerAlone(int run) => losses.GetValueOrDefault(run)?.LossesAlone > 0;

    public bool IsKiller(int run) => losses.GetValueOrDefault(run)?.LossesAlone >= LossesAloneToConvict;

    public int LossesOf(int run) => losses.GetValueOrDefault(run)?.Losses ?? 0;

    public TimeSpan TimeAloneFor(int run) =>
        FirstTimeAlone * Math.Pow(TimeAloneGrowth, Math.Clamp(LossesOf(run) - LossesToSuspect, 0, MostGrowths));

    public void Blame(int run, bool wasAlone) => Add(run, 1, wasAlone ? 1 : 0);

    /// <summary>Takes a loss back: the worker's process has turned out to be alive.</summary>
    public void Pardon(int run, bool wasAlone) => Add(run, -1, wasAlone ? -1 : 0);

    /// <summary>For a run that is recorded, or has got further than before and so will end some day.</summary>
    public void Clear(int run)
    {
        losses.Remove(run);
        suspects.Remove(run);
    }

    public void ClearAllBut(Func<int, bool> isKept) => losses.Keys.Where(run => !isKept(run)).ToList().ForEach(Clear);

    /// <param name="own">The runs in the coordinator's own process; null if that computes none.</param>
    /// <param name="alone">The one of them that has the node to itself.</param>
    public AttemptsRecord ToRecord(IReadOnlyCollection<int>? own, int? alone)
    {
        var record = new AttemptsRecord { Losses = { losses.Values }, Hosted = own is not null, SetAside = SetAside };
        if (alone is { } run)
        {
            record.Alone = run;
            record.AtRisk.Add(run);
        }
        else if (predecessorDied && own is not null)
        {
            record.AtRisk.AddRange(own.Order());
        }

        return record;
    }

    public bool IsSaved(AttemptsRecord record) => saved.Equals(record);

    public void MarkSaved(AttemptsRecord record) => saved = record;

    // Records are replaced and never changed, since a round may be writing them.
    private void Add(int run, int more, int moreAlone)
    {
        var before = losses.GetValueOrDefault(run) ?? new LossRecord();
        var after = new LossRecord
        {
            Run = run,
            Losses = before.Losses + more,
            LossesAlone = Math.Max(0, before.LossesAlone + moreAlone),
        };
        Clear(run);
        if (after.Losses > 0)
        {
            losses[run] = after;
        }

        if (after.Losses >= LossesToSuspect)
        {
            suspects.Add(run);
        }
    }
}
