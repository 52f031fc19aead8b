namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>Nodes as processes on loopback, with a server in front of them. The first coordinator is active.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, RunningProgram> nodes = [];

    public LocalCluster(int coordinators, int workers)
    {
        Coordinators = NewAddresses(coordinators);
        Workers = NewAddresses(workers);
        try
        {
            string[] coordinates = ["--roles", "coordinator", "--store", folder.PathOf("cluster.db")];
            Start(Coordinators[0], ["--seeds", Coordinators[0], .. coordinates]).WaitForError("\"node-up\"");
            Array.ForEach(Coordinators[1..], address => Start(address, ["--seeds", Seeds, .. coordinates]));
            Array.ForEach(Workers, address => Start(address, ["--seeds", Seeds, "--roles=worker", "--threads=1"]));
            Array.ForEach([.. nodes.Values], node => node.WaitForError("\"node-up\""));
            Server = new RunningServer(["--cluster", Seeds]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string[] Coordinators { get; }

    public string[] Workers { get; }

    public RunningServer Server { get; }

    private string Seeds => string.Join(',', Coordinators);

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill(string address)
    {
        nodes.Remove(address, out var node);
        node!.Dispose();
    }

    public void Dispose()
    {
        Server?.Dispose();
        Array.ForEach([.. nodes.Values], node => node.Dispose());
        folder.Dispose();
    }

    private static string[] NewAddresses(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => $"127.0.0.1:{FreePort.Next()}")];

    private RunningProgram Start(string address, string[] args) =>
        nodes[address] = TheProgram.Start(["node", "--listen", address, "--checkpoint-every", "1", .. args]);
}
