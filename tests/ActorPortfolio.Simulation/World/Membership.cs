namespace ActorPortfolio.Simulation;

/// <summary>
/// Stands in for Akka.Cluster: it notices silent nodes, and starts a coordinator when there is none to be heard. It is
/// harsher than Akka in that it never stops the old one, which goes on until it finds its lease taken.
/// </summary>
internal sealed class Membership(SimulatedCluster world)
{
    private const double Interval = 0.5;
    private const int BeatsToMiss = 6;
    private const int BeatsToReplace = 12;
    private const int BeatsToRemove = 14;

    private readonly Dictionary<(CoordinatorHost Watcher, Node Node), int> silence = [];
    private int beatsWithoutCoordinator = BeatsToReplace;

    public Node? CoordinatorFor(Node? caller) => world.Nodes
        .Where(node => node.Coordinator is not null && node.IsCutOff == (caller?.IsCutOff ?? false))
        .MaxBy(node => node.Coordinator!.Began);

    public void Beat()
    {
        world.Clock.After(Interval, Beat);
        foreach (var watcher in world.Nodes.Where(node => node.IsAwake))
        {
            if (watcher.Coordinator is { } coordinator)
            {
                world.Nodes.ForEach(node => Watch(watcher, coordinator, node));
            }
        }

        var candidates = world.Nodes.FindAll(node => node is { CanCoordinate: true, IsAwake: true, IsCutOff: false });
        var isCoordinated = candidates.Exists(node => node.Coordinator is not null);
        beatsWithoutCoordinator = isCoordinated ? 0 : beatsWithoutCoordinator + 1;
        if (beatsWithoutCoordinator >= BeatsToReplace && candidates.Count > 0)
        {
            world.Dice.Pick(candidates).Coordinate();
            beatsWithoutCoordinator = 0;
        }
    }

    private void Watch(Node watcher, CoordinatorHost coordinator, Node node)
    {
        if (node.IsAwake && node.IsCutOff == watcher.IsCutOff)
        {
            silence.Remove((coordinator, node), out var beats);
            if (beats >= BeatsToRemove && node.Coordinator is null)
            {
                node.Rejoin();
            }

            return;
        }

        var missed = silence[(coordinator, node)] = silence.GetValueOrDefault((coordinator, node)) + 1;
        if (missed is BeatsToMiss or BeatsToRemove)
        {
            coordinator.Coordinator?.Lose(node.Address);
        }
    }
}
