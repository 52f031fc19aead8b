using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

/// <param name="Coordinators">One keeps a SQLite file and only coordinates. Three share PostgreSQL and also compute.</param>
/// <param name="Workers">Nodes that only compute.</param>
internal sealed record Layout(int Coordinators, int Workers)
{
    public static Layout OneCoordinator { get; } = new(1, 2);

    public static Layout ThreeCoordinators { get; } = new(3, 0);

    public bool Postgres { get; init; } = Coordinators > 1;

    /// <summary>A machine for each node, with TLS and the settings in cluster-config/machines; otherwise loopback.</summary>
    public bool OnMachines { get; init; }

    /// <summary>Keeps SQLite on a small disk of the coordinator's machine.</summary>
    public bool SmallDisk { get; init; }

    public bool SpreadsTeams { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>Short, so that runs of a second or two have checkpoints. Failure detection keeps its defaults.</summary>
    public string CheckpointSeconds { get; init; } = "0.2";

    public string LogLevel { get; init; } = "debug";

    /// <summary>Variables such as <c>NAME=value</c>, for the coordinators' processes.</summary>
    public string[] CoordinatorEnvironment { get; init; } = [];
}

/// <summary>Real nodes and their store.</summary>
internal sealed class TestCluster
{
    private readonly Bench bench;
    private readonly Layout layout;
    private readonly Network? network;
    private readonly Machine? desk;
    private readonly string[] seeds;
    private readonly string[] tls = [];
    private readonly List<Node> nodes = [];

    /// <summary>Starts all nodes at once, and waits until they are up.</summary>
    public TestCluster(Bench bench, Layout layout)
    {
        (this.bench, this.layout, network) = (bench, layout, layout.OnMachines ? new Network(bench) : null);
        if (network is not null)
        {
            (desk, tls) = (network.Add("desk"), ["--tls", bench.Scratch.PathOf("certs")]);
            bench.StartProgram("certificates", "cluster", "certificates", tls[1]).AwaitSuccess();
        }

        var names = Enumerable.Range(1, layout.Coordinators).Select(number => $"node{number}").ToList();
        var machines = names.ConvertAll(name => network?.Add(name));
        seeds = [.. names.Select(name => network is null ? $"127.0.0.1:{FreePort.Next()}" : $"{name}:4053")];
        DatabaseMachine = layout.Postgres ? network?.Add("database") : null;
        Store = layout.Postgres ? TestStore.Postgres(bench, DatabaseMachine)
            : layout.SmallDisk ? TestStore.OnSmallDisk(bench, machines[0]!)
            : TestStore.Sqlite(bench);
        for (var i = 0; i < names.Count; i++)
        {
            Add(names[i], machines[i], seeds[i], coordinates: true, computes: layout.Coordinators > 1,
                layout.CoordinatorEnvironment);
        }

        for (var i = 0; i < layout.Workers; i++)
        {
            AddWorker();
        }

        Until("every node to be up", () => nodes.TrueForAll(node => node.Events("node-up").Any()) && Events("coordinator-active").Any());
    }

    public TestStore Store { get; }

    public Machine? DatabaseMachine { get; }

    public Network Network => network ?? throw new InvalidOperationException("This cluster is on loopback.");

    public IReadOnlyList<Node> Nodes => nodes;

    public IReadOnlyList<Node> Workers => nodes.FindAll(node => node.Computes && node.ShouldLive);

    /// <summary>The coordinator that took over last.</summary>
    public Node Active => nodes.MaxBy(node => node.Events("coordinator-active").LastOrDefault()?.Time)!;

    public IEnumerable<LogEvent> Events(string kind) => nodes.SelectMany(node => node.Events(kind));

    /// <param name="environment">Variables such as <c>NAME=value</c>.</param>
    public Node AddWorker(params string[] environment)
    {
        var name = $"worker{nodes.Count - layout.Coordinators + 1}";
        return Add(name, network?.Add(name), $"127.0.0.1:{FreePort.Next()}", coordinates: false, computes: true,
            environment);
    }

    /// <summary>Starts an operator's command against the cluster.</summary>
    public Child Client(params string[] args) => ClientOf(seeds, args);

    public Child ClientOf(string[] contacts, params string[] args) =>
        bench.Start(args[1], [.. desk?.Prefix ?? [], Bench.Program, .. args, "--cluster", string.Join(',', contacts), .. tls, "--format", "json"]);

    /// <summary>Waits, and fails at once if a node ends by itself.</summary>
    public void Until(string what, Func<bool> holds, int everyMilliseconds = 50) => Wait.Until(
        what,
        () => nodes.Find(node => node.ShouldLive && !node.Process.IsAlive) is { } dead
            ? throw new InvalidOperationException($"{dead.Name} ended by itself with {dead.Process.AwaitExit()}: {dead.Process.Errors.TrimEnd().Split('\n')[^1]}")
            : holds(),
        everyMilliseconds);

    /// <summary>Waits until the living nodes, and no others, form one cluster in which every worker asks for work.</summary>
    public void AwaitWhole()
    {
        bool IsWhole(JsonArray shown) => shown.Count == nodes.Count(node => node.ShouldLive) && shown.Any(row => (bool)row!["activeCoordinator"]!) && shown.All(row =>
            nodes.Find(node => node.ShouldLive && node.Address == (string?)row!["address"]) is { } node
            && (string?)row!["status"] == "up" && (bool)row["reachable"]! && (!node.Computes || (int?)row["threads"] > 0));

        Until("the cluster to be whole", () => Client("cluster", "show") is var show && show.AwaitExit() == 0 && IsWhole(show.AwaitJson()["nodes"]!.AsArray()), 1500);
    }

    private Node Add(
        string name, Machine? machine, string loopback, bool coordinates, bool computes, string[] environment)
    {
        string[] place = machine is null
            ? ["--listen", loopback]
            : ["--config", Path.Combine(Repository.Root, "cluster-config", "machines", coordinates ? "coordinator.json" : "worker.json"), .. tls];
        string[] role = coordinates
            ? ["--roles", computes ? "coordinator,worker" : "coordinator", "--store", Store.Location, "--spread", layout.SpreadsTeams ? "always" : "auto"]
            : ["--roles", "worker"];
        var node = new Node(bench, name, machine is null ? loopback : machine.Address + ":4053", [
            .. machine?.Prefix ?? [], "env", .. environment,
            Bench.Program, "node", .. place, .. role, "--seeds", string.Join(',', seeds),
            "--threads", $"{layout.Threads}", "--checkpoint-every", layout.CheckpointSeconds, "--log-level", layout.LogLevel])
        {
            Machine = machine,
            Computes = computes,
        };
        nodes.Add(node);
        node.Start();
        return node;
    }
}
