namespace ActorPortfolio.Faults.Tests;

/// <summary>A node of a test cluster, which keeps its address through every restart.</summary>
internal sealed class Node(Bench bench, string name, string address, string[] command)
{
    private readonly List<Child> lives = [];

    public string Name => name;

    public string Address => address;

    /// <summary>Null on loopback.</summary>
    public Machine? Machine { get; init; }

    public bool Computes { get; init; }

    public Child Process => lives[^1];

    /// <summary>False once the test has ended it, so that a node that dies by itself is noticed.</summary>
    public bool ShouldLive { get; private set; }

    public IEnumerable<string> LogLines => lives.SelectMany(life => life.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));

    public IEnumerable<LogEvent> Events(string kind) => lives.SelectMany(life => life.Log.Read()).Where(one => one.Name == kind);

    public void Start()
    {
        lives.Add(bench.Start(name, command));
        ShouldLive = true;
    }

    public void Kill() => Kill([this]);

    public static void Kill(IReadOnlyList<Node> nodes) => End(nodes, Signal.Kill, 128 + (int)Signal.Kill);

    public static void Terminate(IReadOnlyList<Node> nodes) => End(nodes, Signal.Term, 0);

    /// <summary>Asks it to end, and expects an orderly end.</summary>
    public void Stop(Action ask)
    {
        ShouldLive = false;
        ask();
        Process.AwaitSuccess();
    }

    // All get the signal before any is waited for, so that none outlives another by long enough to react.
    private static void End(IReadOnlyList<Node> nodes, Signal signal, int exitCode)
    {
        foreach (var node in nodes)
        {
            node.ShouldLive = false;
            node.Process.Send(signal);
        }

        Assert.All(nodes, node => Assert.Equal(exitCode, node.Process.AwaitExit()));
    }
}
