namespace ActorPortfolio.Simulation;

/// <summary>Strikes a cluster with faults at random moments, until its time is over.</summary>
internal sealed class Storm(SimulatedCluster world)
{
    /// <summary>No fault, and no late message, outlasts the storm by more.</summary>
    public const double LongestFault = 25;

    private readonly Dice dice = world.Dice;

    public async Task BlowAsync(double seconds)
    {
        // Some kinds are left out of each storm, or the common ones would hide what the rare ones do.
        Action[] all = [Crash, CrashCoordinator, CrashAll, Drain, Stall, Partition, SplitBrain, StopStore];
        Action[] faults = [.. all.Where(_ => dice.Chance(0.6)), ChangeWeather];
        var longestLull = dice.Pick(2, 6, 15);
        var end = world.Clock.Now + TimeSpan.FromSeconds(seconds);
        ChangeWeather();
        while (world.Clock.Now < end)
        {
            await world.Clock.WaitAsync(Math.Min(dice.Between(0, longestLull), (end - world.Clock.Now).TotalSeconds));
            dice.Pick(faults)();
        }

        world.Weather = Weather.Calm;
        world.Trace.Note("storm", "calm");
    }

    private double Length() => dice.Between(0.1, dice.Pick(2, 10, LongestFault - 5));

    /// <summary>The coordinator is the likeliest victim, since it has the most to lose.</summary>
    private Node Victim() =>
        dice.Chance(0.4) && world.Membership.CoordinatorFor(null) is { } active ? active : dice.Pick(world.Nodes);

    private void Crash() => dice.Pick(world.Nodes).Crash("crash", Length());

    private void CrashCoordinator() => Victim().Crash("crash", Length());

    private void CrashAll() => world.Nodes.ForEach(node => node.Crash("crash", Length()));

    private void Drain() => Victim().Drain(dice.Between(0.1, 5));

    private void Stall()
    {
        var victim = Victim();
        victim.StalledUntil = world.Clock.Now + TimeSpan.FromSeconds(Length());
        world.Trace.Note(victim.Address, "stall");
    }

    private void Partition()
    {
        List<Node> side = [Victim(), .. world.Nodes.Where(_ => dice.Chance(0.3))];
        side.ForEach(node => node.IsCutOff = true);
        world.Trace.Note("storm", "partition", string.Join(' ', side.Select(node => node.Address)));
        world.Clock.After(Length(), () => side.ForEach(node => node.IsCutOff = false));
    }

    /// <summary>A second coordinator starts beside the first, which goes on writing until it finds that out.</summary>
    private void SplitBrain()
    {
        var standbys = world.Nodes.FindAll(node => node is { CanCoordinate: true, IsAwake: true, Coordinator: null });
        if (standbys.Count > 0)
        {
            world.Trace.Note("storm", "split-brain");
            dice.Pick(standbys).Coordinate();
        }
    }

    private void StopStore()
    {
        world.StoreDownUntil = world.Clock.Now + TimeSpan.FromSeconds(Length());
        world.Trace.Note("storm", "store-outage");
    }

    private void ChangeWeather() => world.Weather = new Weather
    {
        Loss = dice.Pick(0, 0.01, 0.1),
        Duplication = dice.Pick(0, 0.05, 0.3),
        Delay = dice.Pick(0, 0.02, 0.2),
        StoreErrors = dice.Pick(0, 0, 0.02, 0.1),
        StoreDelay = dice.Pick(0, 0, 0.02, 0.1),
    };
}
