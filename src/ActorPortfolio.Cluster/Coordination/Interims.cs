using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The best portfolio and bound of each long proof of one experiment, as its worker last told them. They are stored
/// with each checkpoint and when the experiment stops, so a paused or cancelled proof still has an answer.
/// </summary>
internal sealed class Interims
{
    private readonly Dictionary<int, InterimRecord> unsaved = [];
    private readonly HashSet<int> due = [];

    public bool IsSaved => due.Count == 0;

    /// <summary>Those to write to the store now.</summary>
    public IEnumerable<InterimRecord> Due => due.Select(run => unsaved[run]);

    /// <summary>Those that are later than what the store has.</summary>
    public InterimRecord[] Unsaved => [.. unsaved.Values];

    public void Hear(InterimRecord interim)
    {
        var known = unsaved.GetValueOrDefault(interim.Run);
        if (known is null || IsLater(interim.Result, known.Result))
        {
            unsaved[interim.Run] = interim;
        }
    }

    /// <summary>Has a run's latest written, if it has one.</summary>
    public void Keep(int run)
    {
        if (unsaved.ContainsKey(run))
        {
            due.Add(run);
        }
    }

    public void KeepAll() => due.UnionWith(unsaved.Keys);

    public void MarkSaved(InterimRecord saved)
    {
        if (ReferenceEquals(unsaved.GetValueOrDefault(saved.Run), saved))
        {
            Forget(saved.Run);
        }
    }

    public void Forget(int run)
    {
        unsaved.Remove(run);
        due.Remove(run);
    }

    /// <summary>A bound that several runs share rises without adding to their epochs.</summary>
    private static bool IsLater(ResultRecord heard, ResultRecord known) =>
        heard.Epochs > known.Epochs || (heard.Epochs == known.Epochs && GapOf(heard) < GapOf(known));

    private static double GapOf(ResultRecord result) => result.HasGap ? result.Gap : double.PositiveInfinity;
}
