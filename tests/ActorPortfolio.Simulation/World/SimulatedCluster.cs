using ActorPortfolio.Cluster.Wire;
using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Simulation;

/// <summary>All that one simulation consists of.</summary>
internal sealed class SimulatedCluster : IDisposable
{
    public SimulatedCluster(long seed, Trace trace)
    {
        Dice = new Dice(seed);
        Trace = trace;
        trace.Clock = Clock;
        Network = new Network(this);
        Membership = new Membership(this);
        Disk.Open();
    }

    public Clock Clock { get; } = new();

    public Dice Dice { get; }

    public Trace Trace { get; }

    public Network Network { get; }

    public Membership Membership { get; }

    public List<Node> Nodes { get; } = [];

    /// <summary>By the hash of the plan.</summary>
    public Dictionary<string, Study> Studies { get; } = [];

    public Weather Weather { get; set; } = Weather.Calm;

    public Costs Costs { get; init; } = new();

    /// <summary>The store's content. The product's own SQL runs on it.</summary>
    public SqliteConnection Disk { get; } = new("Data Source=:memory:");

    public TimeSpan StoreDownUntil { get; set; }

    /// <summary>Rises with every statement that may have changed an experiment.</summary>
    public long StoreVersion { get; set; }

    public Study StudyOf(ExperimentRef experiment) => Studies[experiment.PlanHash];

    public void Dispose() => Disk.Dispose();
}
