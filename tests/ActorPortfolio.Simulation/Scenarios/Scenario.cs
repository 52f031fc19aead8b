using ActorPortfolio.Experiments;

namespace ActorPortfolio.Simulation;

/// <summary>What kind of trouble a seed brings.</summary>
internal enum Trouble
{
    /// <summary>Broken, small and slow nodes, on a network and a store that work. No sound run may fail.</summary>
    BadNodes,

    /// <summary>Runs that kill their workers, and nothing else amiss. No sound run may fail.</summary>
    BadRuns,

    /// <summary>Bad nodes or bad runs, under every other fault. A retry must mend whatever has failed.</summary>
    Storm,
}

/// <summary>Draws a seed's nodes and experiments.</summary>
internal sealed class Scenario
{
    private const long Megabyte = 1_000_000;
    private const long LargeNode = 1000 * Megabyte;
    private const long SmallNode = 100 * Megabyte;

    private readonly SimulatedCluster world;
    private readonly Dice dice;

    public Scenario(SimulatedCluster world)
    {
        this.world = world;
        dice = world.Dice;
        Trouble = dice.Pick(Trouble.BadNodes, Trouble.BadRuns, Trouble.Storm, Trouble.Storm, Trouble.Storm);
        HasKillers = Trouble == Trouble.BadRuns || (Trouble == Trouble.Storm && dice.Chance(0.3));
        StormSeconds = dice.Between(20, 90);
        AddNodes();
        Studies = [.. Enumerable.Range(1, dice.Whole(1, 4)).Select(number => AddStudy($"e{number}"))];
    }

    public Trouble Trouble { get; }

    /// <summary>Then no node fails runs, since the killers may leave such a node as the only one.</summary>
    public bool HasKillers { get; }

    /// <summary>For how long faults strike and operators meddle.</summary>
    public double StormSeconds { get; }

    public IReadOnlyList<Study> Studies { get; }

    public Study AddStudy(string id)
    {
        var cells = Enumerable.Range(0, dice.Whole(1, 4)).Select(_ => NewCell()).ToArray();
        var longest = dice.Pick(0.05, 0.5, 0.5, 2, 15);
        var seconds = Array.ConvertAll(cells, _ => longest * dice.Pick(1, 1, 0.3, 0.02));

        // Enough runs that outcomes are on their way when most faults strike.
        var secondsOfRepetition = cells.Select((cell, index) => cell.Windows * seconds[index]).Sum();
        var repetitions = (int)Math.Clamp(dice.Between(1, 100) / secondsOfRepetition, 1, 40);
        var shared = dice.Pick(1, 10, 40, 200, 600) * Megabyte;
        var study = new Study(world.Studies.Count + 1, id, repetitions, cells, seconds)
        {
            Footprint = new Footprint(shared, dice.Pick(1, 1, 30, 300) * Megabyte, dice.Whole(1, 4)),
            TrueBytes = !HasKillers && dice.Chance(0.25) ? 2 * SmallNode : 0,
            SecondsToCheck = dice.Pick(0, 0.1, 2),
        };
        var badRuns = dice.Pick(0, 0, 1, 2, 5);
        for (var i = 0; i < badRuns; i++)
        {
            var kills = HasKillers && dice.Chance(0.7);
            var fate = kills ? Fate.KillsItsWorker : dice.Pick(Fate.IsRefused, Fate.Throws, Fate.ExhaustsMemory);
            study.Fates[dice.Whole(0, (int)study.Plan.RunCount - 1)] = fate;
        }

        return world.Studies[study.PlanHash] = study;
    }

    private ExperimentCell NewCell() => dice.Chance(0.4) ? new([], dice.Whole(2, 5), dice.Chance(0.7)) : new([]);

    // The first node that computes is always large and in order, so that every experiment can end.
    private void AddNodes()
    {
        var coordinators = dice.Pick(1, 3, 3);
        var coordinatorsCompute = dice.Chance(0.6);
        var workers = dice.Whole(coordinatorsCompute ? 0 : 1, 4);
        for (var i = 0; i < coordinators + workers; i++)
        {
            var computes = i >= coordinators || coordinatorsCompute;
            var mayBeBad = world.Nodes.Exists(node => node.Threads > 0);
            world.Nodes.Add(new Node(world, i < coordinators ? $"node{i + 1}" : $"worker{i - coordinators + 1}")
            {
                CanCoordinate = i < coordinators,
                Threads = computes ? dice.Pick(1, 2, 4) : 0,
                MemoryBytes = mayBeBad && dice.Chance(0.3) ? SmallNode : LargeNode,
                Slowness = mayBeBad ? dice.Pick(1, 1, 1, 5) : 1,
                IsBroken = mayBeBad && !HasKillers && dice.Chance(0.25),
            });
        }
    }
}
