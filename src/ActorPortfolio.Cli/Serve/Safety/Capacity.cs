using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>The slots of each kind of work. No kind can take another's.</summary>
internal sealed class Capacity(ServerLimits limits)
{
    public ServerLimits Limits => limits;

    public Slots Solves { get; } = new(
        limits.Solves,
        $"The server is busy with {Counted(limits.Solves, "solve")}, which is its limit. "
        + "Try again soon, or raise --max-solves.");

    public Slots Uploads { get; } = new(
        limits.Solves + ServerLimits.SpareUploads, "The server is taking as many uploads as it can. Try again soon.");

    public Slots Streams { get; } = new(
        ServerLimits.Streams, $"The server has {ServerLimits.Streams} streams of events open. Close some of them.");

    public Slots Submissions { get; } = new(ServerLimits.Chores);

    /// <summary>Apart from submissions, so that readers cannot hold those up.</summary>
    public Slots Summaries { get; } = new(ServerLimits.Chores);
}
