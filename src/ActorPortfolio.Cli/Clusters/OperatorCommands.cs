using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Experiments;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>Every operator command, defined once for the command line and for pbm.</summary>
internal static class OperatorCommands
{
    public const string Experiment = "experiment";
    public const string Cluster = "cluster";

    public static readonly OperatorArgument Spec = new("SPEC", "The experiment's JSON file.", "examples/paper.json");

    private static readonly OperatorArgument Id =
        new("ID", "The experiment's id, as 'experiment list' shows it.", "k3v9q2xd");
    private static readonly OperatorArgument Address =
        new("ADDRESS", "The node's HOST:PORT, as 'cluster show' shows it.", "10.0.0.2:4053");

    public static IReadOnlyList<OperatorCommand> All { get; } =
    [
        new(Experiment, "submit", Spec, "Store an experiment for the cluster to run, and print its id.", call => Print(call, SubmitAsync(call))),
        new(Experiment, "list", null, "List the experiments, oldest first.", async call => Print(call, new ExperimentListView(await call.Experiments.ListAsync()))),
        new(Experiment, "status", Id, "Show how far an experiment is.", call => Print(call, call.Experiments.StatusAsync(call.Argument))),
        new(
            Experiment, "watch", Id,
            "Follow an experiment until it ends: progress, time left, best so far, nodes and teams.", WatchAsync)
        {
            CanBeStrict = true,
        },
        new(Experiment, "teams", Id, "List the members of an experiment's running teams.", TeamsAsync),
        new(Experiment, "results", Id, "Print the results recorded so far.", ResultsAsync) { CanBeStrict = true },
        new(Experiment, "pause", Id, "Stop work on an experiment, keeping its results and checkpoints.", call => Print(call, call.Experiments.PauseAsync(call.Argument))),
        Restarting("resume", "Go on with a paused or interrupted experiment.", (client, id) => client.ResumeAsync(id)),
        new(Experiment, "cancel", Id, "End an experiment for good, keeping the results recorded so far.", call => Print(call, call.Experiments.CancelAsync(call.Argument))),
        Restarting("retry", "Run the failed runs of an ended experiment again.", (client, id) => client.RetryAsync(id)),
        new(Experiment, "delete", Id, "Remove an ended experiment, and the data that no other uses.", DeleteAsync),
        new(Cluster, "show", null, "List the nodes with their roles, status, memory and runs.", ShowAsync),
        new(Cluster, "leave", Address, "Have a node hand over its work and end.", call => ChangeAsync(call, new Request { Leave = call.Argument }, "leaving")),
        new(Cluster, "down", Address, "Mark a node as down, which removes it. If it is still alive, it rejoins.", call => ChangeAsync(call, new Request { Down = call.Argument }, "down")),
        new(Cluster, "health", null, "Exit 0 if the node that is called is up and can reach a coordinator.", HealthAsync),
    ];

    /// <param name="client">Fetches the data where the results need it.</param>
    /// <param name="stored">The experiment.</param>
    /// <param name="data">Its data, if it is at hand.</param>
    /// <param name="wantsData">Whether to fetch the data in any case.</param>
    public static async Task<ExperimentView> ViewOfAsync(
        ExperimentClient client, StoredExperiment stored, MarketData? data, bool wantsData) => new ExperimentView(
        new ExperimentHeading(stored.Status.Id, stored.Status.Status, stored.Status.ProductVersion)
        {
            Note = stored.Status.Note,
            Unfinished = stored.Unfinished,
        },
        stored.Plan,
        stored.Outcomes,
        wantsData || stored.Plan.NeedsDataForResults() ? data ?? await client.DataAsync(stored) : null);

    private static OperatorCommand Restarting(
        string name, string help, Func<ExperimentClient, string, Task<ExperimentStatus>> restart) =>
        new(Experiment, name, Id, help, call => Print(call, restart(call.Experiments, call.Argument)))
        {
            Restart = restart,
            CanBeStrict = true,
        };

    private static async Task<bool> DeleteAsync(OperatorCall call)
    {
        await call.Experiments.DeleteAsync(call.Argument);
        return Print(call, new FactsView(("id", call.Argument), ("status", "deleted")));
    }

    private static Task<ExperimentStatus> SubmitAsync(OperatorCall call)
    {
        var id = ExperimentService.CheckId(call.ChosenId ?? ExperimentClient.NewId());
        var (plan, data) = ExperimentFile.Load(call.Argument, Environment.ProcessorCount);
        return call.Experiments.SubmitAsync(id, plan, data, call.Console.Cancellation);
    }

    private static async Task<bool> WatchAsync(OperatorCall call)
    {
        var last = await call.Experiments.StatusAsync(call.Argument, call.Console.Cancellation);
        (call.Endpoint as RemoteCluster)?.Patience = TimeSpan.MaxValue;

        // Without a node, nobody will go on with it.
        last = await call.Experiments.FollowAsync(
            last,
            call.Console.Show,
            status => status.Unattended || status.Halted
                || (status.Status == Statuses.Paused && call.Endpoint is BareStore),
            call.Console.Cancellation);
        return Print(call, new StatusView(last)) && last.Status == Statuses.Finished && Passes(call, last.RunsFailed);
    }

    private static async Task<bool> TeamsAsync(OperatorCall call) =>
        Print(call, new TeamsView(await call.Experiments.StatusAsync(call.Argument)));

    private static async Task<bool> ResultsAsync(OperatorCall call)
    {
        var stored = await call.Experiments.ResultsAsync(call.Argument);
        var view = await ViewOfAsync(call.Experiments, stored, null, call.WantsData);
        Print(call, call.ListsRuns ? view.ByRun() : view);
        return Passes(call, stored.Outcomes.Count(outcome => outcome.Result is null));
    }

    private static bool Passes(OperatorCall call, int runsFailed) => !call.IsStrict || runsFailed == 0;

    private static async Task<bool> ShowAsync(OperatorCall call) =>
        Print(call, new ClusterTableView(await call.Experiments.NodesAsync()));

    private static async Task<bool> ChangeAsync(OperatorCall call, Request request, string status)
    {
        var address = HostPort.Parse(call.Argument, Address.Name).ToString();
        await call.Endpoint.CallAsync(request);
        return Print(call, new FactsView(("address", address), ("status", status)));
    }

    private static async Task<bool> HealthAsync(OperatorCall call)
    {
        (call.Endpoint as RemoteCluster)?.Patience = TimeSpan.Zero;
        var node = (await call.Endpoint.CallAsync(new Request { Hello = new Nothing() })).Greeting;
        Print(call, new FactsView(("address", node.Address), ("status", node.Status), ("coordinator", node.Coordinators.FirstOrDefault())));
        return node is { Status: "up", Coordinators.Count: > 0 };
    }

    private static async Task<bool> Print(OperatorCall call, Task<ExperimentStatus> status) =>
        Print(call, new StatusView(await status));

    private static bool Print(OperatorCall call, IResultView view)
    {
        call.Console.Print(view);
        return true;
    }
}
