using System.Diagnostics;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>
/// Finds the cluster to join. Akka's rule, that the first seed founds one if it hears from nobody, would split the cluster
/// whenever that seed is cut off. Here any coordinator may found it, but only when the store shows that no other is alive.
/// </summary>
/// <param name="cluster">This node's membership.</param>
/// <param name="parts">The node.</param>
/// <param name="lease">Null on a worker.</param>
/// <param name="known">Coordinators that it met before, which count as seeds.</param>
internal sealed class Joiner(AkkaCluster cluster, NodeParts parts, Lease? lease, IReadOnlyCollection<HostPort> known)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan GreetingPatience = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LeaseLife = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan JoinPatience = TimeSpan.FromSeconds(30);

    private readonly string self = cluster.SelfAddress.Shown();
    private readonly Stopwatch leaseUnchanged = new();
    private LeaseState? seen;
    private HostPort? liveHolder;
    private bool hasFounded;

    /// <summary>Ends when the node is up and undisputed, or its fate is decided.</summary>
    public async Task JoinAsync(NodeFate fate, CancellationToken cancellation)
    {
        var (said, clock) = ((string?)null, Stopwatch.StartNew());
        var asking = new Stopwatch();

        // The view of the members lags, and taking the lease a second time would depose this node's own coordinator.
        while (!hasFounded && !fate.Up.IsCompleted && !fate.Ending.IsCompleted && cluster.State.Members.IsEmpty)
        {
            var reason = await TryJoinAsync(cancellation);
            if (reason is not null && reason != said && clock.Elapsed > 2 * Pause)
            {
                parts.Log.NodeWaiting(said = reason);
            }

            GiveUpIfUnheard(asking, hasAsked: reason is null, fate);
            await Task.WhenAny(fate.Up, fate.Ending, Task.Delay(reason is null ? 4 * Pause : Pause, cancellation));
            cancellation.ThrowIfCancellationRequested();
        }

        await AwaitAdmissionAsync(fate, cancellation);
        if (hasFounded && known.Count == 0)
        {
            await WatchForOtherStoresAsync(fate, cancellation);
        }
    }

    // No failure detector watches the link of a node that is no member yet. Starting afresh replaces a silent one.
    private void GiveUpIfUnheard(Stopwatch asking, bool hasAsked, NodeFate fate)
    {
        if (!hasAsked)
        {
            asking.Reset();
            return;
        }

        asking.Start();
        var patience = (2 * parts.Settings.FailureTimeout) + GreetingPatience;
        if (asking.Elapsed > patience && cluster.State.Members.IsEmpty)
        {
            fate.Rejoin("the cluster did not answer this node's request to join");
        }
    }

    /// <summary>
    /// Coordinators that start together on different stores each find no cluster, and found one. The higher address
    /// gives way; the lower does so only if the other has not, which means that the other does not list it as a seed.
    /// </summary>
    private async Task WatchForOtherStoresAsync(NodeFate fate, CancellationToken cancellation)
    {
        var (clock, rivalled) = (Stopwatch.StartNew(), new Stopwatch());
        HostPort[] seeds = [.. parts.Settings.Seeds.Where(seed => seed.ToString() != self)];
        while (seeds.Length > 0 && clock.Elapsed < JoinPatience && !fate.Ending.IsCompleted)
        {
            var answers = await Task.WhenAll(seeds.Select(seed => GreetAsync(seed, cancellation)));
            if (answers.Select(answer => answer.Greeting).FirstOrDefault(IsOnAnotherStore) is { } rival)
            {
                rivalled.Start();
                if (string.CompareOrdinal(self, rival.Address) > 0 || rivalled.Elapsed > 2 * GreetingPatience)
                {
                    throw Members.OtherStore(rival.Address, parts);
                }
            }

            await Task.WhenAny(fate.Ending, Task.Delay(4 * Pause, cancellation));
        }
    }

    private bool IsOnAnotherStore(Greeting? greeting) =>
        greeting is { Status: "up", Coordinators.Count: > 0, StoreId.Length: > 0 } && greeting.StoreId != parts.Store?.Id;

    // Until it is up, a node takes no part in downing, so it must notice by itself that the cluster has gone.
    private async Task AwaitAdmissionAsync(NodeFate fate, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); !fate.Up.IsCompleted && !fate.Ending.IsCompleted; cancellation.ThrowIfCancellationRequested())
        {
            var state = cluster.State;
            if (!hasFounded && !state.Members.IsEmpty && !state.Coordinators().Exists(state.CanReach))
            {
                fate.Rejoin("the cluster lost its coordinators while this node was joining");
            }
            else if (clock.Elapsed > JoinPatience + (2 * parts.Settings.FailureTimeout))
            {
                fate.Rejoin("the cluster did not let this node in");
            }

            await Task.WhenAny(fate.Up, fate.Ending, Task.Delay(Pause, cancellation));
        }
    }

    /// <returns>Why it must wait, or null once it has asked to join.</returns>
    private async Task<string?> TryJoinAsync(CancellationToken cancellation)
    {
        HostPort[] seeds = [.. (liveHolder is { } holder ? [holder] : Array.Empty<HostPort>()).Union(parts.Settings.Seeds).Union(known).Where(seed => seed.ToString() != self)];
        var answers = await Task.WhenAll(seeds.Select(seed => GreetAsync(seed, cancellation)));

        // Workers may still list this node's last life as their coordinator; that cluster is about to end.
        if (answers.Select(answer => answer.Greeting).FirstOrDefault(greeting => greeting?.Status == "up" && greeting.Coordinators.Any(other => other != self)) is { } member)
        {
            if (parts.Store is { } store && store.Id != member.StoreId)
            {
                throw Members.OtherStore(member.Address, parts);
            }

            var address = HostPort.Parse(member.Address, "A node's address");
            cluster.Join(cluster.SelfAddress.WithHost(address.UriHost).WithPort(address.Port));
            return null;
        }

        if (answers.Select(answer => answer.Error).OfType<InputException>().FirstOrDefault() is { } refusal)
        {
            throw refusal;
        }

        var reasons = string.Join(' ', answers.Select(answer => answer.Error?.Message ?? $"{answer.Greeting?.Address} is in no cluster with a coordinator."));
        return lease is null ? reasons : await TryFoundAsync(lease) is { } reason ? $"{reason} {reasons}".Trim() : null;
    }

    private async Task<string?> TryFoundAsync(Lease held)
    {
        try
        {
            var now = await held.ReadAsync();
            if (now != seen)
            {
                // An address is only called once it has been seen at work: a store that was moved names a stranger.
                liveHolder = seen is not null && now.Holder.Length > 0 ? HostPort.Parse(now.Holder, "The lease's holder") : null;
                seen = now;
                leaseUnchanged.Restart();
            }

            // Its own address in the lease is its last life, unless a standby is about to take over from that.
            var free = now.Holder.Length == 0 || (now.Holder == self && known.All(other => other.ToString() == self));
            if (!(free || leaseUnchanged.Elapsed >= LeaseLife + (known.Count > 1 ? parts.Settings.FailureTimeout : TimeSpan.Zero)) || !await held.TryTakeAsync(now))
            {
                return $"The store names {now.Holder} as its coordinator.";
            }

            cluster.Join(cluster.SelfAddress);
            hasFounded = true;
            return null;
        }
        catch (UnavailableException error)
        {
            // While the store is away the holder cannot renew the lease either.
            seen = null;
            return error.Message;
        }
    }

    private async Task<(Greeting? Greeting, Exception? Error)> GreetAsync(HostPort seed, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await using var connection = await NodeConnection.OpenAsync(seed, parts.Settings.Tls, cancellation);
            if (connection.Version != parts.Settings.Version)
            {
                throw new InputException(
                    $"This node is refused: it has {parts.Settings.Version}, but {seed} has {connection.Version}. "
                    + "Together they would not give the same results. Run the same release on every node.");
            }

            patience.CancelAfter(GreetingPatience);
            return ((await connection.CallAsync(new Request { Hello = new Nothing() }, patience.Token)).Greeting, null);
        }
        catch (Exception error) when (error is InputException or UnavailableException)
        {
            return (null, error);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return (null, new UnavailableException($"{seed} does not answer."));
        }
    }
}
