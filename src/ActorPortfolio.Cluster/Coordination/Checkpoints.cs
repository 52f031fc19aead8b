using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>The latest checkpoint of each open run of one experiment, and which of them the store lacks.</summary>
internal sealed class Checkpoints(IEnumerable<CheckpointRecord> stored)
{
    private readonly Dictionary<int, CheckpointRecord> latest = stored.ToDictionary(checkpoint => checkpoint.Run);

    /// <summary>Those to write to the store, by run; null to delete one.</summary>
    public Dictionary<int, CheckpointRecord?> Unsaved { get; } = [];

    public CheckpointRecord? Of(int run) => latest.GetValueOrDefault(run);

    /// <returns>Whether it is further than the run's last one, and so takes its place.</returns>
    public bool Offer(CheckpointRecord checkpoint)
    {
        var isProgress = checkpoint.Epoch > (Of(checkpoint.Run)?.Epoch ?? -1);
        if (isProgress)
        {
            Unsaved[checkpoint.Run] = latest[checkpoint.Run] = checkpoint;
        }

        return isProgress;
    }

    /// <param name="run">The run.</param>
    /// <param name="saved">What was written of it; null for a deletion.</param>
    public void MarkSaved(int run, CheckpointRecord? saved)
    {
        if (ReferenceEquals(Unsaved.GetValueOrDefault(run), saved))
        {
            Unsaved.Remove(run);
        }
    }

    public void Drop(int run)
    {
        if (latest.Remove(run))
        {
            Unsaved[run] = null;
        }
    }

    public void DropAllBut(Func<int, bool> isKept) => latest.Keys.Where(run => !isKept(run)).ToList().ForEach(Drop);
}
