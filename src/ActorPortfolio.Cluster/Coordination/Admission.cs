using System.Collections.Concurrent;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Some memory for runs, and who has it, in words for a message.</summary>
internal sealed record Room(long Bytes, string Holder)
{
    public static Room ThisMachine { get; } = new(MemoryUse.Available, "this machine");
}

/// <summary>Decides whether a submission may enter the store.</summary>
internal interface IAdmission
{
    /// <param name="experiment">Its id and hashes.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="market">Its data.</param>
    /// <param name="room">The most that any worker has, if that is known.</param>
    /// <param name="cancellation">Set when the client has gone.</param>
    /// <exception cref="InputException">It cannot run, or it was cancelled meanwhile.</exception>
    Task<(ExperimentPlan Plan, Footprint Footprint)> CheckAsync(
        ExperimentRef experiment, ByteString plan, ByteString market, Room? room, CancellationToken cancellation);

    /// <returns>Whether a submission of that id was being checked.</returns>
    bool Cancel(string id);
}

/// <summary>Estimates a submission's size, and then tries its cells, in turns with the node's other work.</summary>
/// <param name="pool">The compute threads. The shared pool must stay free for heartbeats.</param>
/// <param name="experiments">Keeps what the check has computed, for this node's worker.</param>
internal sealed class Admission(ComputePool pool, ExperimentCache experiments) : IAdmission
{
    private readonly ConcurrentDictionary<Stopper, string> underWay = [];
    private readonly Stopper draining = new();

    public async Task<(ExperimentPlan Plan, Footprint Footprint)> CheckAsync(
        ExperimentRef experiment, ByteString plan, ByteString market, Room? room, CancellationToken cancellation)
    {
        var withdrawn = new Stopper();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation, withdrawn.Token, draining.Token);
        underWay[withdrawn] = experiment.Id;
        try
        {
            return await pool.RunAsync(experiment.Id, () => Check(experiment, plan, market, room), false, ended.Token);
        }
        catch (OperationCanceledException) when (withdrawn.IsStopped)
        {
            throw new InputException($"The experiment {experiment.Id} was cancelled while it was being checked.");
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException(
                "The coordinator ran out of memory while it checked the experiment. "
                + "Choose fewer assets with --assets, or give that node more memory.",
                error);
        }
        finally
        {
            underWay.TryRemove(withdrawn, out _);
        }
    }

    public bool Cancel(string id)
    {
        var checks = underWay.Where(check => check.Value == id).ToList();
        checks.ForEach(check => check.Key.Stop());
        return checks.Count > 0;
    }

    /// <summary>For a node that is stopping. The clients submit again, to its successor.</summary>
    public void InterruptAll() => draining.Stop();

    private (ExperimentPlan, Footprint) Check(
        ExperimentRef experiment, ByteString planBytes, ByteString market, Room? room)
    {
        var plan = PlanCodec.Decode(planBytes);
        var data = MarketCodec.Decode(market);
        if (Blob.HashOf(market) != experiment.MarketHash)
        {
            throw new InputException("The market data does not match its hash. Submit it again.");
        }

        PlanValidator.Validate(plan, data);
        var footprint = Footprint.Of(plan, data);
        if (room is not null)
        {
            footprint.RequireRoom(room.Bytes, room.Holder);
        }

        // Trying the cells builds their markets, but no team.
        footprint.WithoutRuns().RequireRoom(MemoryUse.Available, "the node that checks submissions");
        experiments.Admit(experiment, plan, data, footprint.SharedBytes);
        return (plan, footprint);
    }
}
