using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The search and the proof of <c>optimize --cluster</c>, as an experiment of one run.</summary>
internal static class RemoteSearch
{
    /// <summary>Waits through pauses. Interrupting it leaves the run to the cluster.</summary>
    /// <returns>The run's result, or its best portfolio and bound so far if it or the command was stopped.</returns>
    public static async Task<OptimizeResult> RunAsync(Invocation call)
    {
        var id = ExperimentService.CheckId(call.Text("--id") ?? ExperimentClient.NewId());
        var data = call.ReadData();
        var plan = Plans.Create(call, ExperimentKind.Portfolio, data, [new ExperimentCell([])]);

        // A refusal reads as it does without a cluster, and nothing is stored.
        new RunSource(plan, data, call.Threads).Validate();
        Terminal.KeepLibrariesOffStandardOutput();
        await using var cluster = Endpoints.Remote(call);
        var client = new ExperimentClient(cluster);
        var status = await client.SubmitAsync(id, plan, data, call.Cancellation);
        status = status.Status == Statuses.Paused ? await client.ResumeAsync(id) : status;
        if (!Statuses.IsFinal(status.Status))
        {
            Terminal.Note($"Experiment {id}. The same command with --id {id} comes back to it.");
        }

        cluster.Patience = TimeSpan.MaxValue;
        status = await ExperimentRun.FollowAsync(call, client, status, now => now.Halted);
        var isInterrupted = call.Cancellation.IsCancellationRequested;
        cluster.Patience = TimeSpan.FromSeconds(isInterrupted ? 1 : 60);
        if (isInterrupted && !Statuses.IsFinal(status.Status))
        {
            Terminal.Note($"The cluster goes on with experiment {id}; 'experiment cancel {id}' ends it.");
        }

        return ResultOf(await client.ResultsAsync(id), call.Cancellation);
    }

    private static OptimizeResult ResultOf(StoredExperiment stored, CancellationToken cancellation)
    {
        var status = stored.Status;
        switch (stored.Outcomes)
        {
            case [{ Result: { } result }]:
                return result;
            case [{ IsSetAside: false, Error: { } refusal }]:
                throw new InputException(refusal);
            case [var failed]:
                throw new UnavailableException(
                    $"The run of experiment {status.Id} failed. {failed.Error} "
                    + $"'experiment retry {status.Id}' tries again.");
        }

        if (status.Status == Statuses.Cancelled)
        {
            Terminal.Note($"Experiment {status.Id} was cancelled, and cannot go on. Another --id starts it again.");
        }

        if (stored.Unfinished is [var proof])
        {
            return proof.Result;
        }

        cancellation.ThrowIfCancellationRequested();
        throw new UnavailableException(
            $"Experiment {status.Id} is {status.Status}, and has no answer so far. {status.Note}".TrimEnd());
    }
}
