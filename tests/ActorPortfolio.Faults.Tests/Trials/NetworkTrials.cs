namespace ActorPortfolio.Faults.Tests;

public sealed class NetworkTrials
{
    private enum Cut
    {
        /// <summary>Both sides still reach the database, so that two coordinators could write.</summary>
        ActiveCoordinator,
        Worker,
        Standby,
        EveryCoordinator,

        /// <summary>The active coordinator and one standby lose each other, and the third sees both.</summary>
        OneLink,
        Database,
    }

    [SystemTheory(Needs.Namespaces | Needs.Postgres), Seeds]
    public void PartitionAndHeal(int seed) => Trial.Run(seed, Workload.Lasting, trial =>
    {
        var cut = trial.Variant(Enum.GetValues<Cut>());
        var cluster = trial.Begin((cut == Cut.Worker ? Layout.OneCoordinator : Layout.ThreeCoordinators) with { OnMachines = true });
        var (active, other) = (cluster.Active, trial.Pick(cluster.Workers.Where(node => node != cluster.Active)));
        var victim = cut is Cut.Worker or Cut.Standby ? other : active;
        Machine[] all = [.. cluster.Nodes.Select(node => node.Machine!)];
        Machine[][] sides = cut switch
        {
            Cut.EveryCoordinator => [.. all.Chunk(1)],
            Cut.OneLink => [[active.Machine!], [other.Machine!]],
            Cut.Database => [all, [cluster.DatabaseMachine!]],
            _ => [[victim.Machine!], [.. all.Except([victim.Machine!])]],
        };
        trial.Strike($"partition {string.Join(" | ", sides.Select(side => string.Join(' ', side.Select(machine => machine.Name))))} ({active.Name} active)", () => cluster.Network.Partition(sides));

        if (cut == Cut.Database)
        {
            trial.AwaitEvent("store-unavailable");
        }
        else
        {
            trial.ShowsEvent("runs-reassigned", other);
            trial.AwaitEvent("node-rejoining", from: victim);
            trial.AwaitEvent(cut is Cut.Worker or Cut.Standby ? "member-removed" : "coordinator-active");
        }

        var (done, dropped) = (trial.Store.RunsDone, cluster.Network.Heal());
        trial.Shows($"healed at {done} runs, with {dropped} packets dropped", dropped > 0);
        if (cut is Cut.ActiveCoordinator or Cut.Standby or Cut.Worker)
        {
            AssertNoSecondFailOver(trial, victim);
        }
    });

    /// <summary>To each side the other's ports now look closed, as after a crash. Only the majority may act.</summary>
    [SystemTheory(Needs.Namespaces | Needs.Postgres), Seeds]
    public void AFirewallRefusesTheActiveCoordinator(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var cluster = trial.Begin(Layout.ThreeCoordinators with { OnMachines = true });
        var victim = cluster.Active;
        var others = cluster.Nodes.Except([victim]).ToList();
        var strangers = others.Select(node => node.Machine!);
        trial.Strike($"{victim.Name} refuses the others", () => victim.Machine!.Refuse(strangers));
        trial.ShowsTakeOver();
        trial.AwaitEvent("node-rejoining", from: victim);
        victim.Machine!.AdmitAll();

        Assert.DoesNotContain(victim.Events("member-removed"), removed => removed.Time > trial.Struck);
        Assert.Empty(others.SelectMany(node => node.Events("node-rejoining")));

        // The resolver logs its decisions, and would have taken one after the time-outs.
        var lines = others.SelectMany(node => node.LogLines);
        var waited = lines.Any(line => line.Contains("SBR took decision", StringComparison.Ordinal));
        trial.Shows("removed without waiting for the resolver", !waited);
    });

    /// <summary>The link to one worker is slow, and its byte counter shows how much of the market had arrived.</summary>
    [SystemTheory(Needs.Namespaces | Needs.Postgres), Seeds]
    public void KillDuringAMarketTransfer(int seed) => Trial.Run(seed, Workload.LargeMarket, trial =>
    {
        var victims = trial.Variant(Victims.Coordinator, Victims.Worker, Victims.All);
        var cluster = trial.Start((victims == Victims.Coordinator ? Layout.ThreeCoordinators : Layout.OneCoordinator) with { OnMachines = true });
        var receiver = trial.Pick(cluster.Workers.Where(node => node != cluster.Active));
        var (machine, size) = (receiver.Machine!, Workload.LargeMarket.MarketBytes);

        // Straight to the coordinator, or the submission itself might cross the slow link.
        var client = cluster.ClientOf([cluster.Active.Address], "experiment", "submit", trial.Spec);
        cluster.Network.Throttle(machine);
        trial.Shows($"{receiver.Name} fetches the market", () => receiver.Events("market-fetching").Any());
        var (before, share) = (machine.BytesReceived, trial.Pick([0.2, 0.35, 0.5]));
        trial.Until("part of the market to arrive", () => machine.BytesReceived - before > share * size || receiver.Events("market-fetched").Any());
        client.AwaitSuccess();

        var dying = victims == Victims.All ? cluster.Nodes : [victims == Victims.Worker ? receiver : cluster.Active];
        trial.Strike($"kill -9 {string.Join(", ", dying.Select(node => node.Name))}", () => Node.Kill(dying));
        var arrived = machine.BytesReceived - before;
        trial.Shows($"{arrived} of {size} bytes had arrived", arrived < size && !receiver.Events("market-fetched").Any());
        cluster.Network.Unthrottle(machine);
        if (victims == Victims.All)
        {
            cluster.Nodes.ToList().ForEach(node => node.Start());
        }
    });

    /// <summary>A spoilt link shows only after the failure detector and the resolver have both waited.</summary>
    private static void AssertNoSecondFailOver(Trial trial, Node victim)
    {
        var cluster = trial.Cluster;
        trial.AwaitEvent("node-up", from: victim);
        var back = victim.Events("node-up").Last().Time;
        trial.Until("both time-outs to pass", () => DateTime.UtcNow > back + TimeSpan.FromSeconds(10));

        Assert.DoesNotContain(cluster.Events("node-rejoining"), rejoining => rejoining.Time > back);
        Assert.DoesNotContain(cluster.Events("coordinator-active"), takeOver => takeOver.Time > back);
        trial.Note($"{cluster.Events("member-unreachable").Count(missed => missed.Time > back)} missed after that");
    }
}
