using ActorPortfolio.Cluster.Coordination;

namespace ActorPortfolio.Simulation;

/// <summary>What must hold of the nodes' memory after every step.</summary>
internal static class NodeWatch
{
    public static void Check(SimulatedCluster world, StoreWatch store)
    {
        foreach (var node in world.Nodes)
        {
            if (node.Worker is { Started.Count: > 0 } worker)
            {
                CheckMemory(node, worker);
            }

            foreach (var experiment in node.Coordinator?.Open ?? [])
            {
                // One that has been retried or deleted under a coordinator is closed by its next round.
                if (experiment.Tally is { } tally && store.IsCurrent(experiment.Row.Ref))
                {
                    CheckNoRunIsLost(node, experiment, tally);
                }
            }
        }
    }

    private static void CheckMemory(Node node, WorkerHost worker)
    {
        var bytes = worker.Started.Sum(run => run.Study.Footprint.RunBytes)
            + worker.Started.DistinctBy(run => run.Study.Number).Sum(run => run.Study.Footprint.SharedBytes);
        if (bytes > node.MemoryBytes)
        {
            throw new Violation($"{node.Address} has started runs of {bytes} bytes in {node.MemoryBytes}.");
        }
    }

    /// <summary>Each run is recorded, or waits to be, or is held, or will be handed out.</summary>
    private static void CheckNoRunIsLost(Node node, LiveExperiment experiment, Tally tally)
    {
        var board = experiment.Board;
        var total = experiment.Row.RunsTotal;
        var known = tally.RunsDone + experiment.Unrecorded + board.Remaining;
        if (known != total)
        {
            throw new Violation($"{node.Address} accounts for {known} of the {total} runs of {experiment.Id}.");
        }

        if (!board.HasFreeRuns && board.Remaining > board.Held && Enumerable.Range(0, total).Any(board.IsFree))
        {
            throw new Violation($"{node.Address} has lost a run of {experiment.Id}: it is neither held nor queued.");
        }
    }
}
