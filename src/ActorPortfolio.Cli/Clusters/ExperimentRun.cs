using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The commands that stay with an experiment until it ends.</summary>
internal static class ExperimentRun
{
    public static async Task<int> StartAsync(Invocation call)
    {
        var id = ExperimentService.CheckId(call.Text("--id") ?? ExperimentClient.NewId());
        var (plan, data) = ExperimentFile.Load(call.Parsed.GetRequiredValue<string>("SPEC"), call.Threads);
        var isOnCluster = ClusterCommands.IsGiven(call);
        return await (isOnCluster ? OnClusterAsync(call, data, SubmitAsync) : EmbeddedAsync(call, data, SubmitAsync));

        // An id that is given again may name an experiment that was paused, or that another process left unfinished.
        async Task<ExperimentStatus> SubmitAsync(ExperimentClient client)
        {
            var status = await client.SubmitAsync(id, plan, data, call.Cancellation);
            var mayBeAnothers = !isOnCluster && call.Text("--id") is not null && !Statuses.IsFinal(status.Status);
            return mayBeAnothers || status.Status == Statuses.Paused ? await client.ResumeAsync(id) : status;
        }
    }

    /// <summary>Resumes or retries an experiment, and stays with it.</summary>
    public static async Task<int> RestartAsync(
        Invocation call, Func<ExperimentClient, string, Task<ExperimentStatus>> restart)
    {
        var id = call.Parsed.GetRequiredValue<string>("ID");
        if (ClusterCommands.IsGiven(call))
        {
            return await OnClusterAsync(call, null, client => restart(client, id));
        }

        await using (var store = Endpoints.Bare(call))
        {
            // Refuses an unknown id before a node starts and creates a store.
            await new ExperimentClient(store).StatusAsync(id);
        }

        return await EmbeddedAsync(call, null, client => restart(client, id));
    }

    /// <summary>For a frontier or a backtest, which nobody comes back for: interrupting cancels it.</summary>
    public static async Task<IReadOnlyList<RunOutcome>> ForCommandAsync(
        Invocation call, ExperimentPlan plan, MarketData data)
    {
        await using var cluster = Endpoints.Remote(call);
        var client = new ExperimentClient(cluster);
        var status = await client.SubmitAsync(ExperimentClient.NewId(), plan, data, call.Cancellation);
        cluster.Patience = TimeSpan.MaxValue;
        status = await FollowAsync(call, client, status, now => now.Halted);
        cluster.Patience = TimeSpan.FromSeconds(call.Cancellation.IsCancellationRequested ? 3 : 60);
        if (call.Cancellation.IsCancellationRequested)
        {
            await client.CancelAsync(status.Id);
        }
        else if (status.RunsDone < status.RunsTotal)
        {
            throw new UnavailableException($"It ran on the cluster as experiment {status.Id}, which ended as {status.Status} after {status.RunsDone} of {status.RunsTotal} runs. {status.Note}");
        }

        // The cluster may have been upgraded while this command waited.
        var outcomes = (await client.ResultsAsync(status.Id)).Outcomes;
        if (ReleaseShare.WarnOfMix(ReleaseShare.Of(outcomes)) is { } mix)
        {
            Terminal.Warn(mix);
        }

        return outcomes;
    }

    private static async Task<int> OnClusterAsync(
        Invocation call, MarketData? data, Func<ExperimentClient, Task<ExperimentStatus>> begin)
    {
        await using var cluster = Endpoints.Remote(call);
        var client = new ExperimentClient(cluster);
        var status = Announce(await begin(client));
        var id = status.Id;
        cluster.Patience = TimeSpan.MaxValue;
        status = await FollowAsync(call, client, status, now => now.Halted);
        if (!Statuses.IsFinal(status.Status) && !status.Halted)
        {
            Terminal.Note($"Interrupted. The cluster goes on with experiment {id}; 'experiment watch', 'results' and 'cancel' take that id.");
            return ExitCode.Interrupted;
        }

        return await PrintAsync(call, client, await client.ResultsAsync(id, call.Cancellation), data);
    }

    private static async Task<int> EmbeddedAsync(
        Invocation call, MarketData? data, Func<ExperimentClient, Task<ExperimentStatus>> begin)
    {
        await using var node = await Endpoints.EmbeddedAsync(call);
        var client = new ExperimentClient(node);
        _ = call.Cancellation;
        var status =
            await FollowAsync(call, client, Announce(await begin(client)), now => now.Status == Statuses.Paused);
        if (!Statuses.IsFinal(status.Status))
        {
            await PauseAsync(call, node, status);
        }

        return await PrintAsync(call, client, await client.ResultsAsync(status.Id), data);
    }

    private static async Task PauseAsync(Invocation call, EmbeddedNode node, ExperimentStatus last)
    {
        await node.DrainAsync();

        // Pausing what shows as paused would stop whoever has gone on with it since, such as a newer release.
        var client = new ExperimentClient(node);
        var id = last.Id;
        var now = last.Status == Statuses.Paused ? await client.StatusAsync(id) : await client.PauseAsync(id);
        if (now is { Status: Statuses.Paused } paused)
        {
            var store = call.Text("--store") is null ? "" : ", with the same --store,";
            Terminal.Note($"Paused after {paused.RunsDone} of {paused.RunsTotal} runs. '{CommandLine.ProgramName} experiment resume {id}'{store} goes on from there.");
        }
    }

    private static ExperimentStatus Announce(ExperimentStatus status)
    {
        Terminal.Note($"Experiment {status.Id} ({status.Name}): {Phrases.Counted(status.RunsTotal, "run")}.");
        return status;
    }

    /// <summary>Shows an experiment's progress until it ends, is given up on, or the command is interrupted.</summary>
    public static async Task<ExperimentStatus> FollowAsync(
        Invocation call, ExperimentClient client, ExperimentStatus first, Func<ExperimentStatus, bool> givesUp)
    {
        var last = first;
        using var progress = new ProgressLine(_ => StatusText.Line(Volatile.Read(ref last)));
        var warned = new HashSet<string>();
        return await client.FollowAsync(first, Show, givesUp, call.Cancellation);

        void Show(ExperimentStatus status)
        {
            Volatile.Write(ref last, status);
            foreach (var warning in status.Warnings.Where(warned.Add))
            {
                Terminal.Warn(warning);
            }
        }
    }

    private static async Task<int> PrintAsync(
        Invocation call, ExperimentClient client, StoredExperiment stored, MarketData? data)
    {
        var exit =
            call.Print(await OperatorCommands.ViewOfAsync(client, stored, data, call.Text("--report") is not null));
        if (exit != ExitCode.Done)
        {
            return exit;
        }

        if (stored.Status.Status == Statuses.Finished)
        {
            return ClusterCommands.IsStrict(call) && stored.Status.RunsFailed > 0 ? ExitCode.Failed : exit;
        }

        Terminal.Error($"Experiment {stored.Status.Id} did not finish; its status is {stored.Status.Status}. {stored.Status.Note}".Trim());
        return ExitCode.Failed;
    }
}
