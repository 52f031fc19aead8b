namespace ActorPortfolio.EndToEnd.Tests.Clusters;

/// <summary>Three processes with the settings of cluster-config/laptop, on ports of their own, that spread every team.</summary>
public sealed class ThreeNodes : IDisposable
{
    private readonly ScratchFolder folder = new();

    public ThreeNodes()
    {
        string[] shared = ["--log-level", "debug", "--failure-timeout", "20"];
        Nodes =
        [
            TheProgram.Start(["node", "--config", "cluster-config/laptop/coordinator.json", "--listen", Address, "--store", Store, "--spread", "always", .. shared]),
            TheProgram.Start(["node", "--config", "cluster-config/laptop/worker.json", "--seeds", Address, .. shared]),
            TheProgram.Start(["node", "--config", "cluster-config/laptop/worker.json", "--seeds", Address, .. shared]),
        ];
        try
        {
            Array.ForEach(Nodes, node => node.WaitForError("\"node-up\""));
            Studies.Until(view => view.GetProperty("nodes").EnumerateArray().Count(node => node.Text("threads") == "1") == 3, "cluster", "show", "--cluster", Address);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Address { get; } = $"127.0.0.1:{FreePort.Next()}";

    public string Store => folder.PathOf("cluster.db");

    internal RunningProgram[] Nodes { get; }

    public void Dispose()
    {
        Array.ForEach(Nodes, node => node.Dispose());
        folder.Dispose();
    }

    internal ProgramRun Run(params string[] args) => TheProgram.Run([.. args, "--cluster", Address, "--format", "json"]);
}
